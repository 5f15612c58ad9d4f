import { render, type VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Badge } from '../../../common/page/browser/parts.js';
import { beforeChanges, follow, tellOnLeaving } from '../../../server/dashboard/browser/api.js';
import { Dashboard, type DashboardHandle, type Tab } from '../../../server/dashboard/browser/dashboard.js';
import type { CallRow, OpenUpdate } from '../protocol.js';
import { inTurn } from './actions.js';
import { Banners, Stop, type Connection } from './banners.js';
import { CallDetails, callLayout } from './calls.js';
import { Device } from './device.js';
import { Endings } from './ending.js';
import { FindingDetails, findingLayout, findingsBadge, verdictsOf, type Verdict } from './findings.js';
import './main.css';
import { RunClock } from './run-clock.js';
import { Spec } from './spec.js';
import { typing } from './typing.js';

const hints = { 'Alt+click': 'claim a view' };
const gone = <p class="empty faint">That row has left the list.</p>;
const none: never[] = [];

function Open(): VNode {
  const [shown, setShown] = useState<OpenUpdate>({});
  const [connection, setConnection] = useState<Connection>('live');
  useLayoutEffect(() => {
    const change = (next: Connection): void => setConnection((latest) => (latest === 'ended' ? latest : next));
    function onUpdate(update: OpenUpdate): void {
      if (update.targets) typing.follow(update.targets);
      setShown((latest) => ({ ...latest, ...update }));
      change('live');
    }
    void follow('/open/feed', onUpdate, () => change('lost'));
  }, []);

  const { picture, targets = none, calls = none, findings = none, notJudged = none, spec, state } = shown;
  const isLive = connection === 'live';
  const dashboard = useRef<DashboardHandle>(null!);
  const showCall = (request: number): void => dashboard.current.show(0, request);
  const callsTab: Tab<CallRow> = {
    layout: callLayout,
    items: calls,
    detail: (row) => (calls.includes(row) ? <CallDetails row={row} calls={calls} /> : gone),
  };
  const verdicts = useMemo(() => verdictsOf(findings, notJudged), [findings, notJudged]);
  const findingsTab: Tab<Verdict> = {
    layout: findingLayout,
    items: verdicts,
    badge: findingsBadge(findings, notJudged),
    detail: (verdict) =>
      verdicts.includes(verdict) ? <FindingDetails verdict={verdict} calls={calls} show={showCall} /> : gone,
  };
  const top = state && (
    <>
      <span class="subject line">
        <b>{state.app}</b> <span class="faint">on {state.device}</span>
      </span>
      {state.isOffline && <Badge tone="warn" text="offline" />}
      {isLive && <RunClock />}
      {isLive && <Endings state={state} spec={spec} onEnd={() => setConnection('ended')} />}
    </>
  );
  const frame = (board: VNode): VNode => (
    <>
      <Banners state={state} connection={connection} />
      <div class={`columns ${connection}`}>
        {state?.stopped && <Stop {...state.stopped} />}
        <Device picture={picture} targets={targets} state={state} isLive={isLive} />
        {board}
        {spec && <Spec spec={spec} isLive={isLive} />}
      </div>
    </>
  );
  const tabs = [callsTab, findingsTab];
  // The stylesheet shows one of the two RunClocks, by the window's width.
  return <Dashboard name="open" handle={dashboard} controls={<RunClock />} {...{ top, frame, tabs, hints }} />;
}

beforeChanges(() => inTurn(() => Promise.resolve()));
addEventListener('pagehide', () => tellOnLeaving('/open/leave'));
render(<Open />, document.body);
