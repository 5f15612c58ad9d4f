import { h, svg } from '../../../common/page/browser/dom.js';
import { size } from '../../../common/page/browser/format.js';
import type { PoolPlot } from '../view/types.js';

/** A lane of the waterfall, so that a loan lines up with the request that took it. */
export function poolPlot({ limitBytes, facts, points }: PoolPlot, index: number, all: PoolPlot[]): HTMLElement {
  const peak = (field: 'pooledBytes' | 'lentBytes'): number =>
    points.reduce((most, point) => Math.max(most, point[field]), 0);
  const peakBytes = Math.max(1, peak('pooledBytes'), peak('lentBytes'));
  // A limit far above the use would flatten the plot.
  const showsLimit = limitBytes <= 4 * peakBytes;
  const topBytes = Math.max(peakBytes, showsLimit ? limitBytes : 0);
  const y = (bytes: number): string => (100 - (100 * bytes) / topBytes).toFixed(1);
  const steps = (field: 'pooledBytes' | 'lentBytes'): string =>
    `M0 100${points.map((point) => `H${point.x}V${y(point[field])}`).join('')}H100`;
  const name = all.length > 1 ? `Buffer pool ${index + 1}` : 'Buffer pool';
  const plot = svg(
    'svg',
    { viewBox: '0 0 100 100', preserveAspectRatio: 'none', role: 'img', 'aria-label': `${name}: bytes over time` },
    svg('path', { class: 'pooled', d: `${steps('pooledBytes')}V100z` }),
    svg('path', { class: 'lent', d: steps('lentBytes') }),
    showsLimit && svg('path', { class: 'limit', d: `M0 ${y(limitBytes)}H100` }),
  );
  const keys = [
    h('div', {}, h('i', 'key pooled'), `in the pool, at most ${size(peak('pooledBytes'))}`),
    h('div', {}, h('i', 'key lent'), `on loan, at most ${size(peak('lentBytes'))}`),
    h('div', {}, h('i', showsLimit ? 'key limit' : 'key'), `the limit is ${size(limitBytes)}`),
  ];
  const summary = h(
    'div',
    {},
    h('b', {}, name),
    facts.map((fact) => h('div', 'faint', fact)),
  );
  return h('div', 'lane pool', summary, h('div', 'keys faint', keys), h('div', 'track', plot));
}
