/** A view's rectangle, in the pixels of the device's screen. */
export interface Bounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

interface Placed {
  bounds: Bounds;
}

export const areaOf = ({ bounds }: Placed): number => (bounds.right - bounds.left) * (bounds.bottom - bounds.top);

export const covers = ({ bounds }: Placed, x: number, y: number): boolean =>
  bounds.left <= x && x < bounds.right && bounds.top <= y && y < bounds.bottom;

/** Of two that are as small, the later one, which is drawn on top. */
export function smallestAt<View extends Placed>(views: View[], x: number, y: number): View | undefined {
  const under = views.filter((view) => covers(view, x, y));
  return under.reverse().sort((a, b) => areaOf(a) - areaOf(b))[0];
}
