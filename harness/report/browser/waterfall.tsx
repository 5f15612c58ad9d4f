import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { ticksIn } from '../view/clock.js';
import type { Stretch, TestView } from '../view/types.js';
import { Pool } from './pool.js';
import { Rows, type Wanted } from './rows.js';
import { Track, type Shape } from './track.js';
import { InView, percentIn, useZoom } from './zoom.js';

const signs = {
  'span by-app good': 'attempt in the app',
  'span by-server good': 'at the server',
  'mark cache info': 'cache',
  'mark retry warn': 'retry',
  'mark token special': 'token',
  'mark message info': 'message',
  'mark action plain': 'step of the test',
  gap: 'pause, drawn short',
};

export function Waterfall({ view, wanted }: { view: TestView; wanted?: Wanted }): VNode {
  const { axis, rows, pools } = view;
  const zoom = useZoom(axis.narrowest);
  const { inView, dragged } = zoom;
  const { current: zoomTo } = useRef(({ from, to }: Stretch) =>
    zoom.show({ from: from - (to - from) / 20, to: to + (to - from) / 20 }),
  );
  const ticks = ticksIn(axis.knots, inView.from, inView.to).map(({ x, text }) => (
    <span style={`left: ${percentIn(inView, x)}%`}>{text}</span>
  ));
  const lanes = useMemo(() => {
    const gaps = axis.gaps.map((gap) => ({ ...gap, look: 'gap' }));
    const guides = rows.flatMap((row): Shape | [] =>
      row.kind === 'step' && row.by === 'test' ? { from: row.x, look: `guide ${row.tone}` } : [],
    );
    const poolName = (index: number): string => (pools.length > 1 ? `Buffer pool ${index + 1}` : 'Buffer pool');
    return [
      [gaps, guides].map((shapes) => <Track look="backdrop" shapes={shapes} />),
      <Rows view={view} wanted={wanted} zoomTo={zoomTo} />,
      pools.map((pool, index) => <Pool {...pool} name={poolName(index)} />),
    ];
  }, [wanted]);
  const legend = Object.entries(signs).map(([sign, text]) => <span class="group">{[<i class={sign} />, text]}</span>);
  return (
    <div class="waterfall" {...zoom.gestures}>
      <div class="lane head faint small">
        <div class="zoom group">
          {zoom.buttons} <span class="hint">To zoom, drag along the axis or turn the wheel with Ctrl</span>
        </div>
        <div class="time" title="Minutes and seconds of app time since the test began">
          min:s
        </div>
        <div class="name">Request</div>
        <div>The app saw</div>
        <div>The server saw</div>
        <div class="track ticks">{ticks}</div>
      </div>
      <div class="lanes">
        <InView.Provider value={inView}>
          {lanes}
          <Track look="backdrop" shapes={dragged ? [{ ...dragged, look: 'dragged' }] : []} />
        </InView.Provider>
      </div>
      <div class="legend group faint">{legend}</div>
    </div>
  );
}
