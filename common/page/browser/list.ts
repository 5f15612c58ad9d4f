import { fill, h, type Child } from './dom.js';

export interface ListOptions<Item> {
  label: string;
  /** Goes on the list, for the stylesheet to lay out its columns. */
  class: string;
  columns?: string[];
  rowHeight: number;
  key(item: Item): string | number;
  cells(item: Item): Child[];
  onSelect(item: Item): void;
  /** Keeps the newest row in view, until the reader scrolls up or selects one. */
  follows?: boolean;
}

const spareRows = 6;
let rowsMade = 0;

/** A keyboard-driven list that draws only the rows in view, so that its length costs nothing. */
export class List<Item> {
  readonly element: HTMLElement;
  readonly #viewport: HTMLElement;
  readonly #canvas = h('div', { class: 'rows', role: 'rowgroup' });
  readonly #empty = h('p', 'empty');
  #rows = new Map<string | number, HTMLElement>();
  #items: Item[] = [];
  #selectedKey: string | number | undefined;
  #atEnd = true;

  constructor(private readonly options: ListOptions<Item>) {
    const onscroll = (): void => {
      const { scrollTop, clientHeight, scrollHeight } = this.#viewport;
      this.#atEnd = scrollTop + clientHeight >= scrollHeight - options.rowHeight / 2;
      this.#draw();
    };
    const onkeydown = (event: KeyboardEvent): void => this.#move(event);
    const grid = { class: 'viewport', role: 'grid', tabindex: 0, 'aria-label': options.label, onscroll, onkeydown };
    this.#viewport = h('div', grid, this.#canvas);
    const titles = options.columns?.map((title) => h('div', {}, title));
    const head = titles && h('div', { class: 'row head', 'aria-hidden': 'true' }, titles);
    this.element = h('div', `list ${options.class}`, head, this.#empty, this.#viewport);
    new ResizeObserver(() => this.#draw()).observe(this.#viewport);
  }

  get selected(): Item | undefined {
    return this.#items[this.#selectedIndex()];
  }

  show(items: Item[], whenEmpty: Child): void {
    this.#items = items;
    fill(this.#empty, whenEmpty).hidden = items.length > 0;
    this.#viewport.setAttribute('aria-rowcount', String(items.length));
    this.#canvas.style.height = `${items.length * this.options.rowHeight}px`;
    const reading = this.selected !== undefined && this.#selectedIndex() < items.length - 1;
    if (this.options.follows && this.#atEnd && !reading) this.#viewport.scrollTop = this.#viewport.scrollHeight;
    this.#draw();
  }

  select(index: number): void {
    const item = this.#items[index];
    if (item === undefined) return;
    const [viewport, { rowHeight }] = [this.#viewport, this.options];
    const lowest = (index + 1) * rowHeight - viewport.clientHeight;
    viewport.scrollTop = Math.min(index * rowHeight, Math.max(viewport.scrollTop, lowest));
    this.#selectedKey = this.options.key(item);
    this.#draw();
    this.options.onSelect(item);
  }

  deselect(): void {
    this.#selectedKey = undefined;
    this.#draw();
  }

  focus(): void {
    this.#viewport.focus();
    if (this.selected === undefined) this.select(this.options.follows ? this.#items.length - 1 : 0);
  }

  #selectedIndex(): number {
    const wanted = this.#selectedKey;
    return wanted === undefined ? -1 : this.#items.findIndex((item) => this.options.key(item) === wanted);
  }

  #move(event: KeyboardEvent): void {
    const [at, last] = [this.#selectedIndex(), this.#items.length - 1];
    const page = Math.max(1, Math.floor(this.#viewport.clientHeight / this.options.rowHeight) - 1);
    const steps: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page };
    const step = { ...steps, Home: -Infinity, End: Infinity }[event.key];
    if (step === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const from = at < 0 && step < 0 ? last + 1 : at;
    this.select(Math.max(0, Math.min(last, from + step)));
  }

  #draw(): void {
    const { rowHeight } = this.options;
    const first = Math.max(0, Math.floor(this.#viewport.scrollTop / rowHeight) - spareRows);
    const length = Math.ceil(this.#viewport.clientHeight / rowHeight) + 2 * spareRows;
    const earlier = this.#rows;
    const visible = this.#items.slice(first, first + length);
    this.#rows = new Map(visible.map((item, offset) => [this.options.key(item), this.#row(item, first + offset)]));
    for (const [key, row] of earlier) if (!this.#rows.has(key)) row.remove();
    [...this.#rows.values()].forEach((row, place) => {
      if (this.#canvas.children[place] !== row) this.#canvas.insertBefore(row, this.#canvas.children[place] ?? null);
    });
    const active = this.#selectedKey === undefined ? undefined : this.#rows.get(this.#selectedKey);
    this.#viewport.setAttribute('aria-activedescendant', active?.id ?? '');
  }

  /** Rows and cells that have not changed are kept, or a redraw between press and release would swallow a click. */
  #row(item: Item, index: number): HTMLElement {
    const key = this.options.key(item);
    const onclick = (): void => this.select(Number(row.ariaRowIndex) - 1);
    const row: HTMLElement =
      this.#rows.get(key) ?? h('div', { class: 'row', role: 'row', id: `row-${++rowsMade}`, onclick });
    row.ariaRowIndex = String(index + 1);
    row.ariaSelected = String(key === this.#selectedKey);
    row.style.cssText = `top: ${index * this.options.rowHeight}px; height: ${this.options.rowHeight}px`;
    this.options.cells(item).forEach((content, column) => {
      const [cell, old] = [h('div', { role: 'gridcell' }, content), row.children[column]];
      if (!old) row.append(cell);
      else if (!old.isEqualNode(cell)) old.replaceWith(cell);
    });
    return row;
  }
}
