import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Badge } from '../../../common/page/browser/parts.js';
import type { Action, DeviceState } from '../protocol.js';
import type { Target } from '../target.js';
import { copy } from './copy.js';
import { sizeOfPicture } from './geometry.js';
import { Icon, type IconName } from './icon.js';
import { Keyboard } from './keyboard.js';
import { Screen, targetAt, type Aim } from './screen.js';
import { act } from './typing.js';

interface DeviceProps {
  picture?: string;
  targets: Target[];
  state?: DeviceState;
  isLive: boolean;
}

const button = (icon: IconName, name: string, title: string, action: Action, isPressed?: boolean): VNode => (
  <button class="warn" title={title} aria-pressed={isPressed} onClick={() => act(action)}>
    <Icon name={icon} />
    {name}
  </button>
);

function Buttons({ isOffline }: { isOffline: boolean }): VNode {
  const network = isOffline ? 'online' : 'offline';
  return (
    <div class="buttons" role="group" aria-label="Device">
      {button('back', 'Back', "Press the device's back button", { type: 'back' })}
      {button('rotate', 'Rotate', 'Turn the device', { type: 'rotate' })}
      {button(isOffline ? 'offline' : 'online', 'Offline', `Go ${network}`, { type: network }, isOffline)}
      {button('restart', 'Restart', 'End the app and start it again. Its data stays.', { type: 'restart' })}
      {button('clear', 'Clear data', "Delete the app's files and caches, and start it again", { type: 'clear-data' })}
    </div>
  );
}

function Selector({ target }: { target: Target | undefined }): VNode {
  if (!target) return <div class="selector faint small">Point at a view to see its selector.</div>;
  const { selector, kind, isByPosition } = target;
  return (
    <div class="selector small">
      <code role="note" aria-label="Selector" aria-live="polite" title={selector}>
        {selector}
      </code>
      <button aria-label="Copy the selector" onClick={() => copy(selector, selector)}>
        Copy
      </button>
      {isByPosition ? (
        <span class="line strong warn" title="It may find another view on another screen size, or with other data.">
          By position. Give it an id.
        </span>
      ) : (
        <span class="line faint">{kind} · a right click copies it</span>
      )}
    </div>
  );
}

/** The column with the app's screen, and all that is done to the app. */
export function Device({ picture, targets, state, isLive }: DeviceProps): VNode {
  const [isClaiming, setClaiming] = useState(false);
  const [aim, onAim] = useState<Aim>();
  useEffect(() => {
    const onKey = ({ altKey }: Partial<KeyboardEvent>): void =>
      onAim((latest) => (latest && !latest.altKey !== !altKey ? { ...latest, altKey } : latest));
    for (const type of ['keydown', 'keyup', 'blur'] as const) addEventListener(type, onKey);
  }, []);
  const input = useRef<HTMLInputElement>(null!);
  const onTyping = (): void => input.current.focus({ preventScroll: true });
  const size = picture && sizeOfPicture(picture);
  const mode = (claims: boolean, name: string, title: string): VNode => (
    <button
      class={claims ? 'special' : 'info'}
      title={title}
      aria-pressed={claims === isClaiming}
      onClick={() => setClaiming(claims)}
    >
      <Icon name={claims ? 'claim' : 'use'} /> {name}
    </button>
  );
  return (
    <fieldset class={size && size.width > size.height ? 'device landscape' : 'device'} disabled={!isLive}>
      <div class="modes" role="group" aria-label="What a click on the screen does">
        {mode(false, 'Use', 'Click, hold, drag, scroll and type')}
        {mode(true, 'Claim', 'Click a view to claim what it shows. Alt+click does so at any time.')}
        <span class="line faint small">{isClaiming ? 'Click what must be shown.' : 'Click, scroll and type.'}</span>
      </div>
      <div class="stage" inert={!isLive}>
        {size ? (
          <Screen {...size} {...{ picture, targets, isClaiming, aim, onAim, onTyping }} />
        ) : (
          <p class="faint">There is no picture yet.</p>
        )}
        {state?.busy && isLive && (
          <span class="busy">
            <Badge tone="info" text={state.busy} />
          </span>
        )}
      </div>
      <Buttons isOffline={state?.isOffline ?? false} />
      <Keyboard input={input} targets={targets} />
      <Selector target={aim && targetAt(targets, aim, isClaiming)} />
    </fieldset>
  );
}
