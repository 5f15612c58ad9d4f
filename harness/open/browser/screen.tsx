import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Point } from '../protocol.js';
import { claimTarget, scrollTarget, tapTarget, type Target } from '../target.js';
import { addClaim } from './claims.js';
import { copy } from './copy.js';
import { middleOf, sizeOf, type Size } from './geometry.js';
import { scroll, stroke } from './gestures.js';
import { act } from './typing.js';

const longPressMs = 500;
/** In the page's pixels. A hand moves a little during a click. */
const leastDrag = 10;
const wheelLine = 40;

/** Where the user points, and whether with Alt held. */
export type Aim = Point & { altKey?: boolean };

interface ScreenProps extends Size {
  picture: string;
  targets: Target[];
  isClaiming: boolean;
  aim: Aim | undefined;
  onAim: (aim: Aim) => void;
  /** Called when the keys that follow are meant for the app. */
  onTyping: () => void;
}

export const targetAt = (targets: Target[], aim: Aim, isClaiming: boolean): Target | undefined =>
  (isClaiming || aim.altKey ? claimTarget : tapTarget)(targets, aim.x, aim.y);

/** The app's picture, which takes the pointer and the keys. */
export function Screen({ picture, width, height, targets, isClaiming, aim, onAim, onTyping }: ScreenProps): VNode {
  const frame = useRef<HTMLDivElement>(null!);
  const pressed = useRef<{ event: PointerEvent; at: Point }>(undefined);
  const [finger, setFinger] = useState<{ from: Point; to?: Point }>();
  const aimed = aim && targetAt(targets, aim, isClaiming);
  const scale = (): number => width / frame.current.getBoundingClientRect().width;

  function pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = frame.current.getBoundingClientRect();
    const within = (offset: number, length: number) => Math.max(0, Math.min(length - 1, Math.round(offset * scale())));
    return { x: within(clientX - left, width), y: within(clientY - top, height) };
  }
  const hasMoved = (from: MouseEvent, to: MouseEvent): boolean =>
    Math.hypot(to.clientX - from.clientX, to.clientY - from.clientY) >= leastDrag;

  function touch(type: 'tap' | 'long-press', { x, y, altKey }: Aim, isMouse = false): void {
    const target = targetAt(targets, { x, y, altKey }, isClaiming);
    if (isClaiming || altKey) return addClaim(target && { selector: target.selector });
    act({ type, x, y }, target);
    // Without a mouse, the focus would open a phone's keyboard or lose the place among the views.
    if (isMouse || target?.field) onTyping();
  }

  function onPointerDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    frame.current.setPointerCapture(event.pointerId);
    pressed.current = { event, at: pointOf(event) };
    if (!isClaiming && !event.altKey) setFinger({ from: pointOf(event) });
    onPointerMove(event);
  }
  function onPointerMove(event: PointerEvent): void {
    if (pressed.current && hasMoved(pressed.current.event, event)) {
      setFinger({ from: pressed.current.at, to: pointOf(event) });
    } else onAim({ ...pointOf(event), altKey: event.altKey });
  }
  function letGo(): void {
    pressed.current = undefined;
    setFinger(undefined);
  }
  function onPointerUp(event: PointerEvent): void {
    if (!pressed.current) return;
    const { event: down, at } = pressed.current;
    letGo();
    if (hasMoved(down, event)) {
      const [to, list] = [pointOf(event), scrollTarget(targets, at.x, at.y)];
      const movement = stroke({ x: to.x - at.x, y: to.y - at.y }, list ? sizeOf(list) : { width, height });
      return act({ type: 'swipe', ...at, ...movement });
    }
    // The events' own times stay true on a busy machine, where a timer would turn a click into a long press.
    const type = event.timeStamp - down.timeStamp >= longPressMs ? 'long-press' : 'tap';
    touch(type, { ...at, altKey: down.altKey }, event.pointerType === 'mouse');
  }
  function onWheel(event: WheelEvent): void {
    const at = pointOf(event);
    const list = scrollTarget(targets, at.x, at.y);
    if (!list || event.ctrlKey) return;
    event.preventDefault();
    const unit = scale() * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : wheelLine);
    scroll(at, { x: event.deltaX * unit, y: event.deltaY * unit }, sizeOf(list));
  }
  function onContextMenu(event: MouseEvent): void {
    event.preventDefault();
    if (aimed && !pressed.current) copy(aimed.selector, aimed.selector);
  }

  function step(by: number): void {
    const stops = targets.filter((target) => targetAt(targets, middleOf(target), isClaiming) === target);
    const next = stops.at(aimed && stops.includes(aimed) ? (stops.indexOf(aimed) + by) % stops.length : 0);
    if (next) onAim(middleOf(next));
  }
  function turnPage(by: number): void {
    const list = (aim && scrollTarget(targets, aim.x, aim.y)) ?? targets.find(({ isScrollable }) => isScrollable);
    if (list) scroll(middleOf(list), { x: 0, y: by * 0.8 * sizeOf(list).height }, sizeOf(list));
  }
  function onKeyDown(event: KeyboardEvent): void {
    const press = () =>
      aim && !event.repeat && touch(event.shiftKey ? 'long-press' : 'tap', { ...aim, altKey: event.altKey });
    const action = {
      ArrowDown: () => step(1),
      ArrowRight: () => step(1),
      ArrowUp: () => step(-1),
      ArrowLeft: () => step(-1),
      PageDown: () => turnPage(1),
      PageUp: () => turnPage(-1),
      Enter: press,
      ' ': press,
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  const { from, to } = finger ?? {};
  return (
    <div
      ref={frame}
      class={`screen ${isClaiming || aim?.altKey ? 'special' : 'info'}`}
      style={`--ratio: ${width / height}`}
      role="application"
      aria-label="The app's screen"
      aria-description="The arrow keys go from view to view. Enter taps, and Page Down scrolls."
      tabIndex={0}
      {...{ onPointerDown, onPointerMove, onPointerUp, onPointerCancel: letGo, onWheel, onContextMenu, onKeyDown }}
    >
      <img src={`data:image/png;base64,${picture}`} alt="" draggable={false} />
      <svg viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
        {aimed && <rect x={aimed.bounds.left} y={aimed.bounds.top} {...sizeOf(aimed)} />}
        {from && <circle cx={from.x} cy={from.y} r={Math.min(width, height) / 20} class={to ? '' : 'held'} />}
        {from && to && <line x1={from.x} y1={from.y} x2={to.x} y2={to.y} />}
      </svg>
    </div>
  );
}
