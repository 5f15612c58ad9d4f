import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Badge } from '../../../common/page/browser/parts.js';
import type { TestView } from '../view/types.js';
import { Findings, NotJudged } from './findings.js';
import { TestError } from './test-error.js';
import { outcomeLooks, timeTaken, type ListedTest } from './test-list.js';
import { Waterfall } from './waterfall.js';

/** The cause comes first, with the screen beside it, and then the evidence. */
export function Test({ view, ...test }: ListedTest & { view: TestView }): ComponentChildren {
  const { error, findings, screenshot, log, rows } = view;
  const { tone, name } = outcomeLooks[test.outcome];
  const facts = [test.suite.join(' › '), error?.place ?? test.file, timeTaken(test)];
  useLayoutEffect(() => {
    document.querySelector('.detail')?.scrollTo(0, 0);
    if (location.hash || test.block > 1) history.replaceState(null, '', `#${test.block}`);
  }, []);
  return [
    <div class="verdict">
      <div>
        <h2>{test.title}</h2>
        <p class="faint">
          <Badge tone={tone} text={name} /> {facts.filter(Boolean).join(' · ')}
        </p>
        <TestError {...view} />
        <Findings findings={findings} />
        <NotJudged notJudged={test.notJudged} />
      </div>
      {screenshot && <Screen png={screenshot} />}
    </div>,
    rows.length > 0 ? [<h3>Timeline</h3>, <Waterfall {...view} />] : <p class="empty faint">Nothing was recorded.</p>,
    log && [<h3>Device log</h3>, <Log log={log} />],
  ];
}

function Screen({ png }: { png: string }): VNode {
  const [enlarged, setEnlarged] = useState(false);
  return (
    <button class="screen" aria-pressed={enlarged} title="Enlarge" onClick={() => setEnlarged(!enlarged)}>
      <img src={`data:image/png;base64,${png}`} alt="The screen at the end" />
    </button>
  );
}

function Log({ log }: { log: string[] }): VNode {
  if (log.length === 0) return <p class="faint">The device logged nothing.</p>;
  const lines = log.map((line) => <div class={/^\S+ \S+ +\d+ +\d+ [EF] /.test(line) ? 'bad' : ''}>{line}</div>);
  // The end is nearest to the failure.
  return (
    <pre class="log" tabIndex={0} ref={(pre) => pre?.scrollTo(0, pre.scrollHeight)}>
      {lines}
    </pre>
  );
}
