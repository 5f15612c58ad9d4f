import { DOMParser, type Element } from '@xmldom/xmldom';
import type { Bounds } from '../../common/bounds.js';
import type { Session } from '../session/session.js';

export interface View {
  className: string;
  text: string;
  /** Without the app's package, as in `status`. Another package's view keeps its own: `android:id/title`. */
  id: string;
  resourceId: string;
  /** Whether the id is a Compose test tag, which has no package. */
  isTag: boolean;
  description: string;
  hint: string;
  isScrollable: boolean;
  isClickable: boolean;
  isEnabled: boolean;
  isFocused: boolean;
  isPassword: boolean;
  /** Only of a view that can be checked. */
  isChecked?: boolean;
  bounds: Bounds;
  /** How many views lie above it in the tree. */
  depth: number;
}

/** What UiAutomator2 takes for an id that has its package. */
const qualifiedId = /^[a-zA-Z_][\w.]*:[^/]+\/\S+$/;

/** The views that are on screen, in reading order. */
export async function visibleViews({ driver, device }: Session): Promise<View[]> {
  return viewsIn(await driver.getPageSource(), device.app.packageName);
}

export function viewsIn(pageSource: string, packageName: string): View[] {
  // By default the parser would turn some characters of the app's text into line feeds.
  const parser = new DOMParser({ normalizeLineEndings: (source) => source });
  const below = (parent: Element, depth: number): View[] =>
    [...parent.children].flatMap((node) => [
      ...(node.getAttribute('displayed') === 'false' ? [] : [viewOf(node, depth, packageName)]),
      ...below(node, depth + 1),
    ]);
  const { documentElement } = parser.parseFromString(pageSource, 'text/xml');
  return documentElement ? below(documentElement, 0) : [];
}

function viewOf(node: Element, depth: number, packageName: string): View {
  const attribute = (name: string): string => node.getAttribute(name) ?? '';
  const is = (name: string): boolean => attribute(name) === 'true';
  const id = attribute('resource-id');
  const ownPrefix = `${packageName}:id/`;
  const [left = 0, top = 0, right = 0, bottom = 0] = attribute('bounds').match(/-?\d+/g)?.map(Number) ?? [];
  return {
    className: attribute('class') || node.tagName,
    text: attribute('text'),
    id: id.startsWith(ownPrefix) ? id.slice(ownPrefix.length) : id,
    resourceId: id,
    isTag: id !== '' && !qualifiedId.test(id),
    description: attribute('content-desc'),
    hint: attribute('hint'),
    isScrollable: is('scrollable'),
    // Material calls the selected tab unclickable, though it takes a touch as the others do.
    isClickable: is('clickable') || is('long-clickable') || (is('selected') && is('focusable')),
    isEnabled: is('enabled'),
    isFocused: is('focused'),
    isPassword: is('password'),
    isChecked: is('checkable') ? is('checked') : undefined,
    bounds: { left, top, right, bottom },
    depth,
  };
}

/** The views below `view` in the tree. */
export function inside(view: View, views: View[]): View[] {
  const later = views.slice(views.indexOf(view) + 1);
  const end = later.findIndex(({ depth }) => depth <= view.depth);
  return end < 0 ? later : later.slice(0, end);
}

export function textsOf(views: View[]): string[] {
  return views.map(({ text }) => text).filter((text) => text.trim() !== '');
}
