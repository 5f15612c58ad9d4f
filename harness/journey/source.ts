import { inspect } from 'node:util';
import type { LaunchOptions } from '../session/intent.js';
import { durationOf } from './duration.js';
import type { DoneStep } from './step.js';

const whole = { depth: null, maxArrayLength: null, maxStringLength: null };

/** Plain data as a TypeScript expression. Whatever text it holds stays text. */
export const literal = (value: unknown): string => inspect(value, { ...whole, breakLength: Infinity, compact: true });

/** The same, on several lines if it is long. */
export const wrappedLiteral = (value: unknown): string => inspect(value, { ...whole, breakLength: 80, compact: 5 });

/** The import of whichever of `app`, `backend` and `clock` these lines use. */
export function importSource(lines: string[]): string {
  const used = ['app', 'backend', 'clock'].filter((name) =>
    lines.some((line) => new RegExp(`\\b${name}[.)]`).test(line)),
  );
  return `import { ${used.join(', ')} } from 'backcourt/wdio';`;
}

export function launchSource({ extras, deepLink }: LaunchOptions): string {
  const options = { ...(extras && { extras }), ...(deepLink && { deepLink }) };
  return `await app.launch(${Object.keys(options).length > 0 ? literal(options) : ''});`;
}

export const runForSource = (ms: number): string => `await clock.runFor(${literal(durationOf(ms))});`;

export function stepSource(step: DoneStep): string[] {
  if (step.type === 'wait') return [`await browser.pause(${step.ms});`];
  if (step.type === 'run-for') return [runForSource(step.ms)];
  const action = step.type === 'tap' ? 'click()' : `setValue(${literal(step.text)})`;
  const scroll = step.scrolledBy ? [`await $(${literal(step.scrolledBy)}).waitForExist();`] : [];
  return [...scroll, `await $(${literal(step.selector)}).${action};`];
}
