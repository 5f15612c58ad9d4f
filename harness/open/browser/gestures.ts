import type { Direction, Point } from '../protocol.js';
import { gather, inTurn, post, quietly } from './actions.js';
import type { Size } from './geometry.js';

const wheelPauseMs = 120;
const leastShare = 0.1;

/** A movement over a view of this size, along its longer axis. */
export function stroke({ x, y }: Point, { width, height }: Size): { direction: Direction; share: number } {
  const isAcross = Math.abs(x) > Math.abs(y);
  const share = Math.round(20 * Math.abs(isAcross ? x / width : y / height)) / 20;
  const direction = isAcross ? (x > 0 ? 'right' : 'left') : y > 0 ? 'down' : 'up';
  return { direction, share: Math.min(1, Math.max(leastShare, share)) };
}

let turned: { at: Point; by: Point; over: Size } | undefined;

function sendScroll(): void {
  const { at, by, over } = turned!;
  turned = undefined;
  if (by.x || by.y) quietly(inTurn(() => post({ type: 'scroll', ...at, ...stroke(by, over) })));
}

/** The turns of the wheel up to a pause add up to one scroll. */
export function scroll(at: Point, by: Point, over: Size): void {
  gather(sendScroll, wheelPauseMs);
  turned ??= { at, by: { x: 0, y: 0 }, over };
  turned.by = { x: turned.by.x + by.x, y: turned.by.y + by.y };
}
