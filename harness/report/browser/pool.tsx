import type { RenderableProps, VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { size } from '../../../common/page/browser/format.js';
import { clockTime } from '../view/clock.js';
import type { PoolPlot } from '../view/types.js';
import { InView } from './zoom.js';

type Series = 'pooledBytes' | 'lentBytes';

/** A lane of the waterfall, so that a loan lines up with the request that took it. */
export function Pool({ name, limitBytes, facts, points }: PoolPlot & { name: string }): VNode {
  const peak = (series: Series): number => points.reduce((most, point) => Math.max(most, point[series]), 0);
  const peakBytes = Math.max(1, peak('pooledBytes'), peak('lentBytes'));
  // A limit far above the use would flatten the plot.
  const showsLimit = limitBytes <= 4 * peakBytes;
  const topBytes = Math.max(peakBytes, showsLimit ? limitBytes : 0);
  const y = (bytes: number): string => (100 - (100 * bytes) / topBytes).toFixed(1);
  const steps = (series: Series): string => `M0 100${points.map((at) => `H${at.x}V${y(at[series])}`).join('')}H100`;
  const atMost = (series: Series): string => {
    const bytes = peak(series);
    return `at most ${size(bytes)}, at ${clockTime(points.find((point) => point[series] === bytes)?.ms ?? 0)}`;
  };
  const summary = [<b>{name}</b>, facts.map((fact) => <div class="faint">{fact}</div>)];
  return (
    <div class="lane pool small">
      <div class="about">{summary}</div>
      <div class="keys faint">
        <div class="key pooled">in the pool, {atMost('pooledBytes')}</div>
        <div class="key lent special">on loan, {atMost('lentBytes')}</div>
        <div class={showsLimit ? 'key limit' : 'key'}>the limit is {size(limitBytes)}</div>
      </div>
      <div class="track">
        <Plot name={name}>
          <path class="pooled" d={`${steps('pooledBytes')}V100z`} />
          <path class="lent special" d={steps('lentBytes')} />
          {showsLimit && <path class="limit" d={`M0 ${y(limitBytes)}H100`} />}
        </Plot>
      </div>
    </div>
  );
}

function Plot({ name, children }: RenderableProps<{ name: string }>): VNode {
  const { from, to } = useContext(InView);
  return (
    <svg
      viewBox={`${from} 0 ${to - from} 100`}
      preserveAspectRatio="none"
      role="img"
      aria-label={`${name}: bytes over time`}
    >
      {children}
    </svg>
  );
}
