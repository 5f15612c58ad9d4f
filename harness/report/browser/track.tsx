import type { VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { Stretch } from '../view/types.js';
import { InView, percentIn } from './zoom.js';

/** A point has no `to`. */
export type Shape = Pick<Stretch, 'from'> & Partial<Stretch> & { look: string; text?: string };

/** More could not be told apart. */
const mostShapes = 200;

/** The shapes that are in view, each at its place on the axis. */
export function Track({ shapes, look = 'track' }: { shapes: Shape[]; look?: string }): VNode {
  const inView = useContext(InView);
  const seen = shapes.filter(({ from, to = from }) => to >= inView.from && from <= inView.to);
  const stride = Math.ceil(seen.length / mostShapes);
  const drawn = seen
    .filter((_, index) => index % stride === 0)
    .map(({ from, to, look, text }) => {
      const left = Math.max(0, percentIn(inView, from));
      const width = to === undefined ? undefined : `${Math.min(100, percentIn(inView, to)) - left}%`;
      return <i class={look} style={{ left: `${left}%`, width }} title={text} />;
    });
  return <div class={look}>{drawn}</div>;
}
