import type { Tone } from '../tone.js';
import { h, svg, type Child } from './dom.js';
import { splitAddress } from './format.js';

export const badge = (tone: Tone, text: Child): HTMLElement => h('span', `badge ${tone}`, text);

export function requestLine(method: string, url: string): HTMLElement {
  const { host, target } = splitAddress(url);
  return h('span', { class: 'request', title: url }, h('b', {}, method), ` ${target} `, h('span', 'faint', host));
}

export const section = (title: Child, ...content: Child[]): HTMLElement =>
  h('section', {}, h('h3', {}, title), content);

export const callout = (tone: Tone, ...content: Child[]): HTMLElement => h('div', `callout ${tone}`, content);

export function topBar(name: string, ...content: Child[]): HTMLElement {
  const court = svg('path', { d: 'M2 4h20v16H2zM12 4v16M2 12h5m10 0h5M7 4v16M17 4v16' });
  const logo = svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, court);
  return h('header', 'top', h('h1', {}, logo, 'backcourt', h('span', 'faint', name)), content, themeButton());
}

/** The theme follows the system's until the button is pressed. */
function themeButton(): HTMLElement {
  const { style } = document.documentElement;
  const key = 'backcourt-theme';
  const remember = (action: () => void): void => {
    try {
      action();
    } catch {
      // A sandboxed frame, as CI servers use for artifacts, has no storage. The choice then lasts until a reload.
    }
  };
  remember(() => (style.colorScheme = localStorage.getItem(key) ?? ''));
  const onclick = (): void => {
    const dark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
    style.colorScheme = dark ? 'light' : 'dark';
    remember(() => localStorage.setItem(key, style.colorScheme));
  };
  const halfMoon = [
    svg('circle', { cx: 12, cy: 12, r: 8 }),
    svg('path', { d: 'M12 4a8 8 0 0 1 0 16z', class: 'solid' }),
  ];
  const label = 'Switch between light and dark';
  const icon = svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, halfMoon);
  return h('button', { class: 'theme', 'aria-label': label, title: label, onclick }, icon);
}

/** A key that works anywhere but in a field. */
export function onKey(key: string, action: () => void): void {
  document.addEventListener('keydown', (event) => {
    const typing = event.target instanceof Element && event.target.matches('input, textarea, select');
    if (event.key !== key || typing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

export interface Filter {
  element: HTMLInputElement;
  /** Whether the text has every word that was typed. */
  accepts(text: () => string): boolean;
}

/** `/` goes to the field, and Enter or the down arrow leaves it for the list. */
export function filterField(onChange: () => void, onLeave: () => void): Filter {
  let words: string[] = [];
  const element = h('input', {
    type: 'search',
    placeholder: 'Filter (press /)',
    'aria-label': 'Filter',
    oninput: () => {
      words = element.value.toLowerCase().split(/\s+/).filter(Boolean);
      onChange();
    },
    onkeydown: (event) => {
      if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
      event.preventDefault();
      onLeave();
    },
  });
  onKey('/', () => element.select());
  return {
    element,
    accepts(text) {
      const lower = words.length > 0 ? text().toLowerCase() : '';
      return words.every((word) => lower.includes(word));
    },
  };
}
