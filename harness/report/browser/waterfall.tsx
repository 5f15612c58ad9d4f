import type { VNode } from 'preact';
import type { StepRow, TestView } from '../view/types.js';
import { Pool } from './pool.js';
import { across, at } from './request.js';
import { Rows } from './rows.js';

const signs = {
  'span by-app good': 'attempt in the app',
  'span by-server good': 'at the server',
  'mark cache info': 'cache',
  'mark retry warn': 'retry',
  'mark token special': 'token',
  'mark action plain': 'step of the test',
  gap: 'pause, drawn short',
};

export function Waterfall({ axis, rows, pools }: TestView): VNode {
  const time = (ms: number): string => (ms < 1000 ? `${ms} ms` : `${(ms / 1000).toFixed(2)} s`);
  const ticks = axis.ticks.map((tick) => <span style={at(tick)}>{time(tick.ms)}</span>);
  const steps = rows.filter((row): row is StepRow => row.kind === 'step' && row.by === 'test').slice(-200);
  const backdrop = [
    axis.gaps.slice(0, 200).map((gap) => <i class="gap" style={across(gap)} />),
    steps.map((step) => <i class={`guide ${step.tone}`} style={at(step)} />),
  ];
  const poolName = (index: number): string => (pools.length > 1 ? `Buffer pool ${index + 1}` : 'Buffer pool');
  const plots = pools.map((pool, index) => <Pool {...pool} name={poolName(index)} />);
  const legend = Object.entries(signs).map(([sign, text]) => <span class="group">{[<i class={sign} />, text]}</span>);
  return (
    <div class="waterfall">
      <div class="lane head faint small">
        <div>Request</div>
        <div>The app saw</div>
        <div>The server saw</div>
        <div class="track ticks">{ticks}</div>
      </div>
      <div class="lanes">
        <div class="backdrop">{backdrop}</div>
        <Rows rows={rows} />
        {plots}
      </div>
      <div class="legend group faint">{legend}</div>
    </div>
  );
}
