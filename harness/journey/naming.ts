import {
  byClassAndText,
  byDescription,
  byHint,
  byId,
  byLabelInside,
  byPosition,
  byText,
  type Locator,
} from './locator.js';
import { inside, type View } from './screen.js';

interface Match {
  view: View;
  locate: (view: View) => Locator;
}

/** The name of a screen's only field, which may have no other. */
const anyField = 'EditText';

export const isField = ({ className }: View): boolean => /(EditText|AutoCompleteTextView)$/.test(className);

/** Empty for one of Android's, which mostly name the frames around the app's views. */
export const ownId = ({ id }: View): string => (id.startsWith('android:') ? '' : id);

/** Many themes show a button's text in capitals, and a label may end in a colon or an asterisk. */
const loosely = (text: string): string => text.replace(/[\s:*]+$/, '').toLowerCase();

/** The views that `name` may mean, likeliest first. */
function matchesOf(name: string, views: View[]): Match[] {
  const where = (fits: (view: View) => boolean, locate: Match['locate']): Match[] =>
    views.filter(fits).map((view) => ({ view, locate }));
  const byWords = (fits: (words: string) => boolean): Match[] => [
    ...where(({ description }) => fits(description), byDescription),
    ...where(({ text }) => fits(text), byText),
    ...where(({ hint }) => fits(hint), byHint),
  ];
  return [
    ...where(({ id }) => id === name, byId),
    ...byWords((words) => words === name),
    ...where(({ id }) => id.endsWith(`:id/${name}`), byId),
    ...byWords((words) => loosely(words) !== '' && loosely(words) === loosely(name)),
  ];
}

export function locateView(name: string, views: View[]): Locator | undefined {
  const [match] = matchesOf(name, views);
  return match?.locate(match.view);
}

/** The field that has this name itself, or whose label or wrapper has. */
export function locateField(name: string, views: View[]): Locator | undefined {
  const matches = matchesOf(name, views);
  const field = [
    ...matches.map(({ view }) => fieldAt(view, views)),
    ...matches.map(({ view }) => fieldBeside(view, views)),
  ].find((view) => view !== undefined);
  if (field) return bestLocator(field, views);
  // A view of another class may take text too, but not one that merely shows these words.
  const other = matches.find(({ locate }) => locate !== byText);
  if (other) return other.locate(other.view);
  const only = views.filter(isField);
  return name === anyField && only.length === 1 ? bestLocator(only[0] as View, views) : undefined;
}

/** The view itself, the field that holds it, or the only field that it holds, as a TextInputLayout does. */
function fieldAt(view: View, views: View[]): View | undefined {
  const around = views.find((field) => isField(field) && (field === view || inside(field, views).includes(view)));
  const held = inside(view, views).filter(isField);
  return around ?? (held.length === 1 ? held[0] : undefined);
}

/** UiAutomator2 does not tell of `labelFor`. So a label's field is what a reader meets next: to its right, or under it. */
function fieldBeside(label: View, views: View[]): View | undefined {
  if (label.text === '') return undefined;
  const { left, top, right, bottom } = label.bounds;
  const others = views.filter((view) => view !== label && (isField(view) || view.text !== ''));
  const [after] = others
    .filter(({ bounds }) => bounds.left >= right && bounds.top < bottom && bounds.bottom > top)
    .sort((a, b) => a.bounds.left - b.bounds.left);
  const [under] = others
    .filter(({ bounds }) => bounds.top >= bottom && bounds.left < right && bounds.right > left)
    .sort((a, b) => a.bounds.top - b.bounds.top);
  return [after, under].find((view) => view !== undefined && isField(view));
}

type Name = 'id' | 'description' | 'hint' | 'text';

const isOwn = (view: View, name: Name, views: View[]): boolean =>
  view[name] !== '' && views.every((other) => other === view || other[name] !== view[name]);

/** Whether its id or its description finds it alone. Those last when its text changes. */
export const isNamed = (view: View, views: View[]): boolean =>
  isOwn(view, 'id', views) || isOwn(view, 'description', views);

/** One that fits no other view. A field's does not depend on what has been typed. */
export function bestLocator(view: View, views: View[]): Locator {
  if (isOwn(view, 'id', views)) return byId(view);
  if (isOwn(view, 'description', views)) return byDescription(view);
  if (isOwn(view, 'hint', views)) return byHint(view);
  if (!isField(view) && isOwn(view, 'text', views)) return byText(view);
  const ofItsClass = views.filter(({ className }) => className === view.className);
  if (!isField(view) && isOwn(view, 'text', ofItsClass)) return byClassAndText(view);
  // A view of its class that lies around it would hold the same label, and be found first.
  const labels = ofItsClass.flatMap((other) => (other === view ? [] : inside(other, views)));
  const label = inside(view, views).find((each) => each.text !== '' && !labels.some(({ text }) => text === each.text));
  return label ? byLabelInside(view, label) : byPosition(view, views);
}

/** Only Compose and its like have a plain View that holds others. */
function hidesTags(views: View[]): boolean {
  const hasCompose = views.some((view) => view.className === 'android.view.View' && inside(view, views).length > 0);
  return hasCompose && !views.some(({ isTag }) => isTag);
}

/** One line, or none. */
export function tagAdvice(views: View[]): string[] {
  if (!hidesTags(views)) return [];
  return [
    'This Compose screen publishes no test tags. To use them, put ' +
      'Modifier.semantics { testTagsAsResourceId = true } on its root composable, and on that of each dialog or popup.',
  ];
}

export function describeMissing(kind: 'view' | 'field', name: string, views: View[]): string {
  const names = new Set(views.flatMap((view) => [ownId(view), view.description || view.hint || view.text]));
  names.delete('');
  const ways = kind === 'view' ? 'id, description or text' : 'id, description or label';
  const only =
    kind === 'field' && views.filter(isField).length === 1 ? ` Its only field can be named ${anyField}.` : '';
  const missing = `No ${kind} has the ${ways} "${name}". On screen: ${[...names].join(', ') || 'nothing'}.${only}`;
  return [missing, ...tagAdvice(views)].join('\n');
}
