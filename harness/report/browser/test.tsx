import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Badge } from '../../../common/page/browser/parts.js';
import type { Row, TestView } from '../view/types.js';
import { Findings, NotJudged } from './findings.js';
import type { Wanted } from './rows.js';
import { LastScreen, StepScreens } from './screens.js';
import { TestError } from './test-error.js';
import { outcomeLooks, timeTaken, type ListedTest } from './test-list.js';
import { ViewTree } from './view-tree.js';
import { Waterfall } from './waterfall.js';

/** The cause comes first, with the screen beside it, and then the evidence. */
export function Test({ view, ...test }: ListedTest & { view: TestView }): ComponentChildren {
  const { error, screenshot, log, rows } = view;
  const [wanted, setWanted] = useState<Wanted>();
  const reveal = (row: Row): void => setWanted({ row });
  const { tone, name } = outcomeLooks[test.outcome];
  const facts = [test.suite.join(' › '), error?.place ?? test.file, timeTaken(test)];
  useLayoutEffect(() => document.querySelector('.detail')?.scrollTo(0, 0), []);
  return [
    <div class="verdict">
      <div>
        <h2>{test.title}</h2>
        <p class="faint">
          <Badge tone={tone} text={name} /> {facts.filter(Boolean).join(' · ')}
        </p>
        <TestError {...view} />
        <Findings view={view} reveal={reveal} />
        <NotJudged notJudged={test.notJudged} />
      </div>
      {screenshot && <LastScreen png={screenshot} />}
    </div>,
    rows.length > 0 ? (
      [<h3>Timeline</h3>, <Waterfall view={view} wanted={wanted} />]
    ) : (
      <p class="empty faint">Nothing was recorded.</p>
    ),
    <StepScreens view={view} reveal={reveal} />,
    <ViewTree {...view} />,
    log && [<h3>Device log</h3>, <Log log={log} />],
  ];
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
