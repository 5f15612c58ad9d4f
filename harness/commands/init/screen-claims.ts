import type { Redactor } from '../../../server/record/index.js';
import type { JourneyResult } from '../../journey/journey.js';
import { byId, byPartOfText, byText, selectorOf, type Locator } from '../../journey/locator.js';
import type { View } from '../../journey/screen.js';
import { literal } from '../../journey/source.js';

const maxTexts = 5;
const maxLength = 200;

/** These would be the same in two runs a second apart, and differ tomorrow. */
const signsOfTime = [
  /\d:\d\d|\d[-/.]\d+[-/.]\d|\b20\d\d\b|\bago\b|\d ?[ap]m\b/i,
  /\b(mon|tues|wednes|thurs|fri|satur|sun)day\b|\bgood (morning|afternoon|evening|night)\b/i,
  /\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun)\b/,
  /\b(Jan(uary)?|Feb(ruary)?|Mar(ch)?|Apr(il)?|May|June?|July?|Aug(ust)?|Sep(tember)?|Oct(ober)?|(Nov|Dec)(ember)?)\b/,
];

const goesByItself = ({ className, id }: View): boolean =>
  className === 'android.widget.Toast' || id.startsWith('snackbar_');

/** All of a view's text, or one line of it. */
interface Words {
  view: View;
  text: string;
}

/** Claims about the texts that both runs ended with. */
export function screenClaims(
  [{ views, timeline }, again]: [JourneyResult, JourneyResult],
  redactor: Redactor,
): string[] {
  const linesOf = (view: View): string[] => view.text.split('\n');
  const isSteady = (text: string): boolean =>
    text.trim() !== '' &&
    text.length <= maxLength &&
    !signsOfTime.some((sign) => sign.test(text)) &&
    redactor.text(text) === text &&
    again.views.some((view) => view.text === text || linesOf(view).includes(text));
  const steady = views
    .filter((view) => !goesByItself(view))
    .flatMap((view) =>
      (isSteady(view.text) ? [view.text] : linesOf(view).filter(isSteady)).map((text) => ({ view, text })),
    );

  // What came from a reply says most about the network, so it goes first.
  const cameFromReply = ({ text }: Words): number =>
    Number(timeline.exchanges.some(({ response }) => response?.body.includes(text)));
  return steady
    .filter((words) => words === steady.find(({ text }) => text === words.text))
    .sort((a, b) => cameFromReply(b) - cameFromReply(a))
    .slice(0, maxTexts)
    .map((words) => claimAbout(words, views));
}

function claimAbout({ view, text }: Words, views: View[]): string {
  const expectOf = (locator: Locator): string => `await expect($(${literal(selectorOf(locator))}))`;
  if (text !== view.text) return `${expectOf(byPartOfText(text))}.toBeDisplayed();`;
  const hasOwnId = view.id !== '' && views.filter(({ id }) => id === view.id).length === 1;
  if (hasOwnId) return `${expectOf(byId(view))}.toHaveText(${literal(text.trim())});`;
  return `${expectOf(byText(view))}.toBeDisplayed();`;
}
