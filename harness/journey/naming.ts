import { byDescription, byHint, byId, byLabelInside, byPosition, byText, type Locator } from './locator.js';
import { inside, type View } from './screen.js';

interface Match {
  view: View;
  locate: (view: View) => Locator;
}

/** The name of a screen's only field, which may have no other. */
const anyField = 'EditText';

const isField = ({ className }: View): boolean => /(EditText|AutoCompleteTextView)$/.test(className);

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
  if (field) return lastingLocator(field, views);
  // A view of another class may take text too, but not one that merely shows these words.
  const other = matches.find(({ locate }) => locate !== byText);
  if (other) return other.locate(other.view);
  const only = views.filter(isField);
  return name === anyField && only.length === 1 ? lastingLocator(only[0] as View, views) : undefined;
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

/** One that fits no other view, and does not depend on what has been typed. */
function lastingLocator(field: View, views: View[]): Locator {
  const isOwn = (view: View, key: 'id' | 'description' | 'hint' | 'text', among = views): boolean =>
    view[key] !== '' && among.every((other) => other === view || other[key] !== view[key]);
  if (isOwn(field, 'id')) return byId(field);
  if (isOwn(field, 'description')) return byDescription(field);
  if (isOwn(field, 'hint')) return byHint(field);
  const labels = views.filter(isField).flatMap((other) => inside(other, views));
  const label = inside(field, views).find((view) => isOwn(view, 'text', labels));
  return label ? byLabelInside(field, label) : byPosition(field, views);
}

/** Only Compose and its like have a plain View that holds others. */
function hidesTags(views: View[]): boolean {
  const hasCompose = views.some((view) => view.className === 'android.view.View' && inside(view, views).length > 0);
  return hasCompose && !views.some(({ isTag }) => isTag);
}

export function describeMissing(kind: 'view' | 'field', name: string, views: View[]): string {
  // Android's own ids mostly name the frames around the app's views.
  const ownId = ({ id }: View): string => (id.startsWith('android:') ? '' : id);
  const names = new Set(views.flatMap((view) => [ownId(view), view.description || view.hint || view.text]));
  names.delete('');
  const ways = kind === 'view' ? 'id, description or text' : 'id, description or label';
  const only =
    kind === 'field' && views.filter(isField).length === 1 ? ` Its only field can be named ${anyField}.` : '';
  const missing = `No ${kind} has the ${ways} "${name}". On screen: ${[...names].join(', ') || 'nothing'}.${only}`;
  if (!hidesTags(views)) return missing;
  return (
    `${missing}\nThis Compose screen publishes no test tags. To use them, put ` +
    'Modifier.semantics { testTagsAsResourceId = true } on its root composable, and on that of each dialog or popup.'
  );
}
