import type { ComponentChild, RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { useVirtualizer } from './virtualizer.js';

export interface ListLayout<Item> {
  /** In lower case, it is also the class by which the stylesheet lays out the columns. */
  label: string;
  columns?: string[];
  rowHeight: number;
  /** Keeps the newest row in view, until the reader scrolls up or selects one, and again once they go to the end. */
  follows?: boolean;
  whenEmpty: string;
  key(item: Item): string | number;
  /** The filter keeps an item if these have every word of it. */
  searched(item: Item): unknown[];
  /** For words that mean more than their text. `hasText` is the usual test. A word is in lower case. */
  fits?(item: Item, word: string, hasText: (word: string) => boolean): boolean;
  cells(item: Item): ComponentChild[];
}

export interface ListHandle {
  select(index: number): void;
  /** Also selects a row, if none is. */
  focus(): void;
  /** Scrolls to the selected row. */
  reveal(): void;
}

interface ListProps<Item> {
  /** Lists may share one. It then leads to the list that is not hidden. */
  handle: RefObject<ListHandle>;
  layout: ListLayout<Item>;
  items: Item[];
  filter: string;
  hidden?: boolean;
  selected: Item | undefined;
  /** It is given a copy, so that selecting a row again counts as a change. */
  onSelect: (item: Item) => void;
}

/** A keyboard-driven list that draws only the rows in view, so that its length costs nothing. */
export function List<Item>(props: ListProps<Item>): VNode {
  const { layout, filter, selected, hidden } = props;
  const items = useMemo(() => {
    const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
    const isKept = (item: Item): boolean => {
      const text = layout.searched(item).join(' ').toLowerCase();
      const hasText = (word: string): boolean => text.includes(word);
      return words.every((word) => layout.fits?.(item, word, hasText) ?? hasText(word));
    };
    return filter ? props.items.filter(isKept) : props.items;
  }, [props.items, filter]);
  const name = layout.label.toLowerCase();
  const viewport = useRef<HTMLDivElement>(null!);
  const virtualizer = useVirtualizer(viewport, items.length, layout.rowHeight, !hidden);
  const idOf = (item: Item): string => `${name}-${layout.key(item)}`;
  const at = selected && !hidden ? items.findIndex((item) => layout.key(item) === layout.key(selected)) : -1;
  const last = items.length - 1;

  const [isPaused, setPaused] = useState(false);

  function select(index: number): void {
    if (!items[index]) return;
    setPaused(true);
    virtualizer.scrollToIndex(index);
    props.onSelect({ ...items[index] });
  }
  function focus(): void {
    viewport.current.focus();
    if (at < 0) select(layout.follows ? last : 0);
  }
  if (!hidden) props.handle.current = { select, focus, reveal: () => select(at) };

  function onKeyDown(event: KeyboardEvent): void {
    const page = Math.max(1, Math.floor(viewport.current.clientHeight / layout.rowHeight) - 1);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity };
    const step = (steps as Record<string, number>)[event.key];
    if (step === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const from = at < 0 && step < 0 ? last + 1 : at;
    select(Math.max(0, Math.min(last, from + step)));
    if (step === Infinity) setPaused(false);
  }

  // The list's own scrolling is reported late, and says nothing of what the reader wants.
  const ownTop = useRef<number | undefined>(undefined);
  const isAtEnd = ({ scrollTop, clientHeight, scrollHeight }: Element): boolean =>
    scrollTop + clientHeight >= scrollHeight - layout.rowHeight / 2;
  function onScroll(): void {
    if (!layout.follows || viewport.current.scrollTop === ownTop.current) return;
    ownTop.current = undefined;
    setPaused(!isAtEnd(viewport.current));
  }
  const [isBehind, setBehind] = useState(false);
  useLayoutEffect(() => {
    if (!layout.follows || hidden) return;
    if (!isPaused) {
      viewport.current.scrollTop = viewport.current.scrollHeight;
      ownTop.current = viewport.current.scrollTop;
    }
    setBehind(!isAtEnd(viewport.current));
  }, [items, hidden, isPaused, virtualizer.scrollRect?.height]);
  function resume(): void {
    viewport.current.focus();
    setPaused(false);
  }

  const rows = virtualizer.getVirtualItems().map(({ index, start, size }) => {
    const id = idOf(items[index]!);
    const cells = layout.cells(items[index]!).map((cell) => <div role="gridcell">{cell}</div>);
    return (
      <div
        key={id}
        id={id}
        class="row"
        role="row"
        aria-rowindex={index + 1}
        aria-selected={index === at}
        style={`top: ${start}px; height: ${size}px`}
        onClick={() => select(index)}
      >
        {cells}
      </div>
    );
  });
  const titles = layout.columns?.map((title) => <div>{title}</div>);
  return (
    <div class={`list ${name}`} hidden={hidden}>
      {titles && (
        <div class="row head faint small" aria-hidden="true">
          {titles}
        </div>
      )}
      {items.length === 0 && <p class="empty faint">{filter ? 'Nothing fits the filter.' : layout.whenEmpty}</p>}
      <div
        ref={viewport}
        class="viewport"
        role="grid"
        tabIndex={0}
        aria-label={layout.label}
        aria-rowcount={items.length}
        aria-activedescendant={at < 0 ? '' : idOf(items[at]!)}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
      >
        <div class="rows" role="rowgroup" style={`height: ${virtualizer.getTotalSize()}px`}>
          {rows}
        </div>
      </div>
      {isBehind && (
        <button class="follow primary" onClick={resume}>
          ↓ Follow the newest
        </button>
      )}
    </div>
  );
}
