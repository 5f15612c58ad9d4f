import { unlikeness } from '../../common/spelling.js';
import { plural, printable } from '../../common/text.js';
import { selectorOf } from './locator.js';
import { bestLocator, isField, ownId, tagAdvice } from './naming.js';
import type { View } from './screen.js';

/** What a WebDriver look-up asks for, by any strategy. */
export interface LookUp {
  using: string;
  value: string;
}

const mostShown = 8;
const longestText = 60;

const lastPart = (className: string): string => className.replace(/.*\./, '');

/** Case and punctuation are the commonest slips, and an id's package tells nothing. */
const plain = (name: string): string =>
  name
    .replace(/.*:id\//, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .slice(0, 200);

/** The names that a look-up asks for. In a query those are its strings, or else its classes. */
function namesIn({ using, value }: LookUp): string[] {
  if (using === 'id' || using === 'accessibility id') return [value];
  // Before scrollIntoView comes the list, which is not what is sought.
  const query = value.replace(/^.*?\.scroll\w*IntoView\(/s, '');
  const strings = [...query.matchAll(/"((?:\\"|[^"])*)"|'([^']*)'/g)].map(
    ([, double, single]) => double ?? single ?? '',
  );
  const names = strings.length > 0 ? strings : (query.match(/[a-z][\w.:/-]*/gi) ?? []);
  const isClass = (name: string): boolean => /^[a-z]+(\.\w+)*\.[A-Z]\w+$/.test(name);
  return names.every(isClass) ? names.map(lastPart) : names.filter((name) => !isClass(name));
}

/** From 0 to 1. */
function likeness(sought: string, name: string): number {
  const [shorter = '', longer = ''] = [plain(sought), plain(name)].sort((a, b) => a.length - b.length);
  if (shorter === '') return 0;
  if (shorter.length > 2 && longer.includes(shorter)) return 0.6 + (0.4 * shorter.length) / longer.length;
  return 1 - unlikeness(shorter, longer);
}

const isWorthShowing = (view: View): boolean =>
  view.isClickable || view.description + view.text + view.hint + ownId(view) !== '';

function lineOf(view: View, views: View[]): string {
  const selector = selectorOf(bestLocator(view, views));
  const words = view.text || view.description || view.hint;
  const cut = words.length > longestText ? `${words.slice(0, longestText)}...` : words;
  const shown = view.isPassword ? ', a password' : selector.includes(words) ? '' : ` ${JSON.stringify(cut)}`;
  return printable(`  ${selector}  (${lastPart(view.className)}${shown})`.replace(/\s*\n\s*/g, ' '));
}

/** The views that are most like what was sought, each with its selector. */
export function describeNearest(lookUp: LookUp, onScreen: View[]): string {
  // This ends up in CI's logs, and any field may have been given a secret.
  const views = onScreen.map((view) => (view.isPassword || isField(view) ? { ...view, text: '' } : view));
  const sought = namesIn(lookUp);
  const scoreOf = ({ id, description, text, hint, className }: View): number => {
    const names = [id, description, text, hint, lastPart(className)];
    const best = sought.map((one) => Math.max(...names.map((name) => likeness(one, name))));
    // Any two words share some letters. Views that are no more alike than that stay in reading order.
    return best.filter((score) => score >= 0.5).reduce((sum, score) => sum + score, 0);
  };
  const ranked = views
    .filter(isWorthShowing)
    .map((view) => ({ view, score: scoreOf(view) }))
    .sort((a, b) => b.score - a.score);
  if (!ranked[0]) return ['No view on the screen has a name or a text.', ...tagAdvice(views)].join('\n');
  const heading = ranked[0].score > 0 ? 'The nearest views on the screen:' : 'No view is like it. On the screen:';
  const lines = ranked.slice(0, mostShown).map(({ view }) => lineOf(view, views));
  const more = ranked.length > mostShown ? [`  and ${plural(ranked.length - mostShown, 'other')}`] : [];
  return [heading, ...lines, ...more, ...tagAdvice(views)].join('\n');
}
