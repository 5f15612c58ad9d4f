import { render, type VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Filter } from '../../../common/page/browser/filter.js';
import { List, type ListHandle } from '../../../common/page/browser/list.js';
import { Pane } from '../../../common/page/browser/pane.js';
import { TopBar } from '../../../common/page/browser/top-bar.js';
import type { ReportIndex, TestView } from '../view/types.js';
import './main.css';
import { groupsOf, testLayout, type Group, type ListedTest } from './test-list.js';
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
  const [test, setTest] = useState<ListedTest>();
  useLayoutEffect(() => list.current.select(0), [group]);
  useLayoutEffect(() => {
    list.current.focus();
    list.current.select(Number(location.hash.slice(1)) - 1);
  }, []);

  const items = group?.tests ?? tests;
  const toggle = (pressed: Group): void => setGroup(pressed === group ? undefined : pressed);
  const totals = groups.map((each) => (
    <button class={`total strong ${each.tone}`} aria-pressed={each === group} onClick={() => toggle(each)}>
      {each.label}
    </button>
  ));
  const warnings = index.warnings.map((warning) => <div class="callout warn">{warning}</div>);
  const load = async () => test && <Test {...test} view={await unpack<TestView>(test.block)} />;
  return (
    <>
      <TopBar name="report">
        {totals}
        <span class="facts faint">{[index.title, ...index.facts].join(' · ')}</span>
      </TopBar>
      <div class="warnings">{warnings}</div>
      <main class="split">
        <div class="side">
          <div class="bar">
            <Filter onChange={setFilter} onLeave={() => list.current.focus()} />
          </div>
          <List handle={list} layout={testLayout} items={items} filter={filter} selected={test} onSelect={setTest} />
        </div>
        <Pane label="Test" subject={test} load={load} />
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
