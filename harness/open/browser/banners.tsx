import type { VNode } from 'preact';
import type { DeviceState } from '../protocol.js';

/** It has `ended` when this page has asked for that. A connection that is `lost` may yet come back. */
export type Connection = 'live' | 'lost' | 'ended';

/** What the user has to know before all else. */
export function Banners({ state, connection }: { state?: DeviceState; connection: Connection }): VNode {
  const { stopped, trouble } = state ?? {};
  const endings = stopped
    ? { ended: 'The run has gone on.', lost: 'The run has gone on, or has ended.' }
    : { ended: 'backcourt open has ended.', lost: 'The command has ended, or does not answer.' };
  return (
    <div class="banners" aria-live="assertive">
      {connection !== 'live' && (
        <div class="callout warn">
          <b>{endings[connection]}</b> This is how things last stood. The spec can still be copied.
        </div>
      )}
      {connection === 'live' && trouble && <div class="callout bad trouble">{trouble}</div>}
    </div>
  );
}

export const Stop = ({ test, error }: NonNullable<DeviceState['stopped']>): VNode => (
  <section class={`stop callout ${error ? 'bad' : 'info'}`} aria-label="The stopped test">
    Stopped in <b>{test}</b>, with the app as the test left it.
    {error && <pre tabIndex={0}>{error}</pre>}
  </section>
);
