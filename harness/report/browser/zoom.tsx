import { createContext, type HTMLAttributes, type VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useKeys } from '../../../common/page/browser/keys.js';
import type { Stretch } from '../view/types.js';

const whole: Stretch = { from: 0, to: 100 };
/** A shorter drag is a click. */
const leastDragPx = 6;

/** The part of the axis that is in view. Only what draws on the axis reads it, so a zoom redraws nothing else. */
export const InView = createContext(whole);

export const percentIn = ({ from, to }: Stretch, x: number): number => (100 * (x - from)) / (to - from);

export interface Zoom {
  inView: Stretch;
  /** What a drag has covered so far. */
  dragged?: Stretch;
  show(stretch: Stretch): void;
  /** For the element that holds the tracks. */
  gestures: HTMLAttributes<HTMLDivElement>;
  buttons: VNode[];
}

/** @param narrowest the least of the axis that may fill the view */
export function useZoom(narrowest: number): Zoom {
  const [inView, setInView] = useState(whole);
  const [dragged, setDragged] = useState<Stretch>();
  const drag = useRef<{ clientX: number; isLong?: boolean } | undefined>(undefined);
  const width = inView.to - inView.from;
  const allowed = (wanted: number): number => Math.min(100, Math.max(narrowest, wanted));

  function show({ from, to }: Stretch): void {
    const size = allowed(to - from);
    const start = Math.max(0, Math.min(100 - size, (from + to - size) / 2));
    setInView({ from: start, to: start + size });
  }
  function scale(factor: number, around = inView.from + width / 2): void {
    const from = around - ((around - inView.from) * allowed(width * factor)) / width;
    show({ from, to: from + allowed(width * factor) });
  }
  const pan = (share: number): void => show({ from: inView.from + share * width, to: inView.to + share * width });
  function placeAt(holder: Element, clientX: number): number {
    const track = (holder.querySelector('.ticks') as Element).getBoundingClientRect();
    return inView.from + width * Math.max(0, Math.min(1, (clientX - track.left) / track.width));
  }

  const actions = [
    { key: '+', sign: '+', name: 'Zoom in', isOff: width <= narrowest * 1.001, run: () => scale(1 / 2) },
    { key: '-', sign: '−', name: 'Zoom out', isOff: width >= 100, run: () => scale(2) },
    { key: '[', sign: '←', name: 'Earlier', isOff: inView.from <= 0, run: () => pan(-1 / 4) },
    { key: ']', sign: '→', name: 'Later', isOff: inView.to >= 100, run: () => pan(1 / 4) },
    { key: '0', sign: 'All', name: 'Show all', isOff: width >= 100, run: () => show(whole) },
  ];
  useKeys({ ...Object.fromEntries(actions.map(({ key, run }) => [key, run])), '=': () => scale(1 / 2) });
  // A button that became disabled would lose the focus.
  const buttons = actions.map(({ key, sign, name, isOff, run }) => (
    <button aria-label={name} title={`${name} (${key})`} aria-disabled={isOff} onClick={run}>
      {sign}
    </button>
  ));

  const gestures: Zoom['gestures'] = {
    onWheel(event) {
      if (event.ctrlKey || event.metaKey)
        scale(2 ** Math.max(-1, Math.min(1, event.deltaY / 100)), placeAt(event.currentTarget, event.clientX));
      else if (event.shiftKey && width < 100) pan((event.deltaX + event.deltaY) / 600);
      else return;
      event.preventDefault();
    },
    onPointerDown({ target, clientX, button, pointerType }) {
      const isOnTrack = button === 0 && pointerType !== 'touch' && (target as Element).closest('.track');
      drag.current = isOnTrack ? { clientX } : undefined;
    },
    onPointerMove({ currentTarget, clientX, pointerId, buttons: pressed }) {
      const start = drag.current;
      if (!start || !pressed || (!start.isLong && Math.abs(clientX - start.clientX) < leastDragPx)) return;
      // This also keeps the click at its end from opening the row.
      currentTarget.setPointerCapture(pointerId);
      start.isLong = true;
      const ends = [start.clientX, clientX].map((end) => placeAt(currentTarget, end));
      setDragged({ from: Math.min(...ends), to: Math.max(...ends) });
    },
    onLostPointerCapture() {
      if (dragged) show(dragged);
      setDragged((drag.current = undefined));
    },
  };
  return { inView, dragged, show, gestures, buttons };
}
