import { DOMParser } from '@xmldom/xmldom';
import type { Driver } from '../devices/driver.js';

export interface View {
  className: string;
  text: string;
  /** Without the app's package, as in `status`. A system view keeps its own: `android:id/title`. Either form works as an `id=` selector. */
  id: string;
  description: string;
}

/** The views that are on screen, in reading order. */
export async function visibleViews(driver: Driver): Promise<View[]> {
  const source = new DOMParser().parseFromString(await driver.getPageSource(), 'text/xml');
  return [...source.getElementsByTagName('*')]
    .filter((node) => node.tagName !== 'hierarchy' && node.getAttribute('displayed') !== 'false')
    .map((node) => ({
      className: node.getAttribute('class') ?? node.tagName,
      text: node.getAttribute('text') ?? '',
      id: node.getAttribute('resource-id')?.replace(/^(?!android:).*:id\//, '') ?? '',
      description: node.getAttribute('content-desc') ?? '',
    }));
}

export function textsOf(views: View[]): string[] {
  return views.map(({ text }) => text).filter((text) => text.trim() !== '');
}
