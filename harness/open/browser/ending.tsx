import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { call } from '../../../server/dashboard/browser/api.js';
import { report } from '../../../server/dashboard/browser/status.js';
import type { DeviceState, SpecView } from '../protocol.js';
import { inTurn, quietly } from './actions.js';

/** A button that throws the recording away, and so asks first if that is not saved. */
function Discard({ name, isUnsaved, onPress }: { name: string; isUnsaved: boolean; onPress: () => void }): VNode {
  const dialog = useRef<HTMLDialogElement>(null!);
  return (
    <>
      <button onClick={() => (isUnsaved ? dialog.current.showModal() : onPress())}>{name}</button>
      <dialog ref={dialog} aria-label={name}>
        <h2>{name} without saving?</h2>
        <p>The spec has steps that are in no file.</p>
        <form class="group" method="dialog">
          <button>Keep recording</button>
          <button class="primary" onClick={onPress}>
            Discard the steps
          </button>
        </form>
      </dialog>
    </>
  );
}

const startOver = (): void =>
  report(inTurn(() => call('POST', '/open/start-over')).then(() => 'The app, the server and the spec are reset.'));

/** The buttons that end the recording. */
export function Endings({ state, spec, onEnd }: { state: DeviceState; spec?: SpecView; onEnd: () => void }): VNode {
  // The first step is the launch.
  const isUnsaved = !!spec && spec.steps.length > 1 && !spec.saved?.isCurrent;
  // This does not wait its turn, or an app that hangs could not be left.
  const end = (path: string): void => quietly(call('POST', path).then(onEnd));
  return (
    <div class="group endings">
      {state.canStartOver && <Discard name="Start over" isUnsaved={isUnsaved} onPress={startOver} />}
      {state.stopped ? (
        <button class="primary" onClick={() => end('/open/resume')}>
          Resume
        </button>
      ) : (
        <Discard name="Close" isUnsaved={isUnsaved} onPress={() => end('/open/close')} />
      )}
    </div>
  );
}
