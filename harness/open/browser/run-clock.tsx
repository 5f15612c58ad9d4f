import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { duration } from '../../../common/text.js';
import { unitMs } from '../../../common/units.js';
import { Group } from '../../../server/dashboard/browser/controls.js';
import { report } from '../../../server/dashboard/browser/status.js';
import { inTurn, post } from './actions.js';

const presetsMs = [5000, 60_000, 900_000];
const units = { s: unitMs.seconds, min: unitMs.minutes, h: unitMs.hours };
const meaning = 'Lets time pass for the app and the server, and fires their timers. A step of the date fires none.';

const runFor = (ms: number): void =>
  report(inTurn(() => post({ type: 'run-for', ms })).then(() => `The clock ran for ${duration(ms)}, timers and all.`));

export function RunClock(): VNode {
  const amount = useRef<HTMLInputElement>(null!);
  const unit = useRef<HTMLSelectElement>(null!);
  function onSubmit(event: Event): void {
    event.preventDefault();
    runFor(Math.round(amount.current.valueAsNumber * Number(unit.current.value)));
  }
  return (
    <form class="run-clock" title={meaning} onSubmit={onSubmit}>
      <Group name="Run timers for">
        {presetsMs.map((ms) => (
          <button type="button" onClick={() => runFor(ms)}>
            {duration(ms)}
          </button>
        ))}
        <input ref={amount} type="number" min={0.001} step="any" required defaultValue={30} aria-label="Amount" />
        <select ref={unit} aria-label="Unit">
          {Object.entries(units).map(([name, ms]) => (
            <option value={ms}>{name}</option>
          ))}
        </select>
        <button>Run</button>
      </Group>
    </form>
  );
}
