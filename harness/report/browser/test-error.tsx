import type { ComponentChildren } from 'preact';
import type { Tone } from '../../../common/page/tone.js';
import type { TestView } from '../view/types.js';

/** Whichever assertion library wrote the message, these lines are coloured. */
const tones: Record<string, Tone> = { Expected: 'good', Received: 'bad', '-': 'good', '+': 'bad' };
const toneOf = (line: string): Tone | undefined => tones[/^(Expected|Received|[-+](?= ))/.exec(line)?.[0] ?? ''];

/** The test's error. When findings are what failed the test, it only repeats them and is left out. */
export function TestError({ error, byFindings }: TestView): ComponentChildren {
  if (!error || byFindings) return undefined;
  const lines = error.headline.split('\n').map((line) => <div class={toneOf(line)}>{line}</div>);
  return (
    <div class="callout bad">
      <div class="headline">{lines}</div>
      <details>
        <summary class="faint">The whole message and its stack</summary>
        <pre tabIndex={0}>{error.full}</pre>
      </details>
    </div>
  );
}
