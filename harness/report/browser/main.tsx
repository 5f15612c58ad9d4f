import { render, type ComponentChildren, type VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Filter } from '../../../common/page/browser/filter.js';
import { List, type ListHandle } from '../../../common/page/browser/list.js';
import { Pane } from '../../../common/page/browser/pane.js';
import { TopBar } from '../../../common/page/browser/top-bar.js';
import type { ReportIndex, TestView } from '../view/types.js';
import { useAddress } from './address.js';
import { Audit } from './audit-table.js';
import './main.css';
import { groupsOf, runLayout, testLayout, type Group, type ListedTest } from './test-list.js';
import { Test } from './test.js';

const blocks = document.querySelectorAll('script[type="application/gzip"]');

function unpack<Data>(block: number): Promise<Data> {
  const bytes = Uint8Array.from(atob(blocks[block]?.textContent ?? ''), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json() as Promise<Data>;
}

function Report({ index, tests, groups }: { index: ReportIndex; tests: ListedTest[]; groups: Group[] }): VNode {
  const list = useRef<ListHandle>(null!);
  const [filter, setFilter] = useState('');
  const [group, setGroup] = useState<Group>();
  const [link, go] = useAddress();
  const { audit } = index;
  const test = link || audit ? tests.find((each) => each.link === link) : tests[0];
  const items = group?.tests ?? tests;
  useLayoutEffect(() => test && list.current.focus(), []);
  useLayoutEffect(() => {
    // A link may lead to a test that is out of sight. With a filter, its place in the list is not known here.
    if (test && !items.includes(test)) setGroup(undefined);
    else if (test && !filter) list.current.select(items.indexOf(test));
  }, [test, group]);

  const select = (chosen: ListedTest): void => void (chosen.link !== test?.link && go(chosen.link));
  function toggle(pressed: Group): void {
    setGroup(pressed === group ? undefined : pressed);
    if (pressed !== group) select(pressed.tests[0] as ListedTest);
  }
  const totals = groups.map((each) => (
    <button class={`total strong ${each.tone}`} aria-pressed={each === group} onClick={() => toggle(each)}>
      {each.label}
    </button>
  ));
  const warnings = index.warnings.map((warning) => <div class="callout warn">{warning}</div>);
  const subject = useMemo(() => test ?? {}, [test ?? link]);
  async function load(): Promise<ComponentChildren> {
    if (test) return <Test {...test} view={await unpack<TestView>(test.block)} />;
    if (!link) return audit && <Audit {...audit} />;
    return (
      <p class="callout warn">
        This report has no test <code>{link}</code>. It may have been renamed or removed, or be in another shard.
      </p>
    );
  }
  return (
    <>
      <TopBar name="report">
        {audit && <button onClick={() => go('')}>Requests by faults</button>}
        {totals}
        <span class="facts faint">{[index.title, ...index.facts].join(' · ')}</span>
      </TopBar>
      <div class="warnings">{warnings}</div>
      <main class="split">
        <div class="side">
          <div class="bar">
            <Filter onChange={setFilter} onLeave={() => list.current.focus()} />
          </div>
          <List
            handle={list}
            layout={audit ? runLayout : testLayout}
            items={items}
            filter={filter}
            selected={test}
            onSelect={select}
          />
        </div>
        <Pane label="Test" subject={subject} load={load} />
      </main>
    </>
  );
}

void unpack<ReportIndex>(0).then((index) => {
  const tests = index.tests.map((test, place) => ({ ...test, block: place + 1 }));
  const groups = groupsOf(tests);
  document.title = `${groups[0]?.label ?? 'no tests'} · ${index.title} · backcourt`;
  render(<Report index={index} tests={tests} groups={groups} />, document.body);
});
