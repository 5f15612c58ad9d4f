import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useLayoutEffect, useReducer, useState } from 'preact/hooks';

type Rows = Virtualizer<HTMLElement, HTMLElement>;

/** Tells which rows, each `size` pixels high, are in view, and draws the component again when that changes. */
export function useVirtualizer(viewport: RefObject<HTMLElement>, count: number, size: number, enabled: boolean): Rows {
  const [, redraw] = useReducer<number, unknown>((draws) => draws + 1, 0);
  const options = {
    count,
    enabled,
    overscan: 6,
    estimateSize: () => size,
    getScrollElement: () => viewport.current,
    observeElementRect,
    observeElementOffset,
    scrollToFn: elementScroll,
    onChange: redraw,
  };
  const [virtualizer] = useState((): Rows => new Virtualizer(options));
  virtualizer.setOptions(options);
  useLayoutEffect(() => virtualizer._didMount(), []);
  useLayoutEffect(() => virtualizer._willUpdate());
  return virtualizer;
}
