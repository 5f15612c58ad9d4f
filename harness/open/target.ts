// The page and the recorder both use this, so what is outlined is what is tapped.
import { areaOf, covers, smallestAt, type Bounds } from '../../common/bounds.js';

/** A view that is worth pointing at. */
export interface Target {
  bounds: Bounds;
  /** How many views lie above it in the tree. */
  depth: number;
  /** In WebdriverIO's syntax. */
  selector: string;
  /** Whether the selector counts views, and so depends on how many fit on the screen. */
  isByPosition: boolean;
  /** Whether the selector is its id or its description, which last when a text changes. */
  isNamed: boolean;
  /** The last part of its class. */
  kind: string;
  /** Empty for a password. */
  text: string;
  isClickable: boolean;
  isScrollable: boolean;
  isEnabled: boolean;
  isChecked?: boolean;
  /** `length` is that of its text, also for a password. A hint is not text. */
  field?: { name: string; isFocused: boolean; isPassword: boolean; length: number };
}

/** A whole screen may be clickable too. A dialog is all that there is while it is open, so its rows count as small. */
const isButtonSized = (target: Target, targets: Target[]): boolean =>
  areaOf(target) * 2 < Math.max(...targets.map(areaOf));

/** The view that would take a touch here, and the smallest view in it at this point. */
function viewsAt(targets: Target[], x: number, y: number): { taker?: Target; smallest?: Target } {
  const taker = targets.findLast((target) => target.isClickable && covers(target, x, y));
  const later = targets.slice(taker ? targets.indexOf(taker) + 1 : 0);
  const end = taker ? later.findIndex(({ depth }) => depth <= taker.depth) : -1;
  return { taker, smallest: smallestAt(end < 0 ? later : later.slice(0, end), x, y) };
}

/** What a tap here names: a button by its own name, or else by the words on it. */
export function tapTarget(targets: Target[], x: number, y: number): Target | undefined {
  const { taker, smallest } = viewsAt(targets, x, y);
  if (!taker || !smallest) return taker ?? smallest;
  const isButton = isButtonSized(taker, targets);
  return taker.field || (isButton && (taker.isNamed || smallest.isByPosition)) ? taker : smallest;
}

/** A click on an element lands in its middle, which a slider, a whole screen or a row with a button in it takes otherwise. */
export function tapsAlikeInMiddle(targets: Target[], target: Target, x: number, y: number): boolean {
  const { left, top, right, bottom } = target.bounds;
  const { taker } = viewsAt(targets, x, y);
  const isPlaceless = target.field ?? (isButtonSized(target, targets) && !/(Seek|Rating)Bar$/.test(target.kind));
  return !!isPlaceless && viewsAt(targets, (left + right) / 2, (top + bottom) / 2).taker === taker;
}

/** What a claim here is about. */
export function claimTarget(targets: Target[], x: number, y: number): Target | undefined {
  const { taker, smallest } = viewsAt(targets, x, y);
  return taker?.field ? taker : (smallest ?? taker);
}

export const scrollTarget = (targets: Target[], x: number, y: number): Target | undefined =>
  targets.findLast((target) => target.isScrollable && covers(target, x, y));
