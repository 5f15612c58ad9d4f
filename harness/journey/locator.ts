import { areaOf } from '../../common/bounds.js';
import type { View } from './screen.js';

/** A way to find a view that means the same to UiAutomator2 and to the embedded device. */
export interface Locator {
  using: keyof typeof prefixes;
  value: string;
  /** It counts views, and so depends on how many fit on the screen. */
  isByPosition?: boolean;
}

const prefixes = { id: 'id=', 'accessibility id': '~', '-android uiautomator': 'android=', xpath: '' };

/** In WebdriverIO's syntax. */
export const selectorOf = ({ using, value }: Locator): string => prefixes[using] + value;

const uiAutomator = (value: string): Locator => ({ using: '-android uiautomator', value });

/** XPath has no escapes. */
function xpathString(text: string): string {
  if (!text.includes('"')) return `"${text}"`;
  return text.includes("'") ? `concat("${text.replaceAll('"', `", '"', "`)}")` : `'${text}'`;
}

const byAttribute = (name: string, text: string): Locator => ({
  using: 'xpath',
  value: `//*[@${name}=${xpathString(text)}]`,
});

/** UiAutomator2 knows one escape, `\"`, so a backslash cannot be written safely in a UiSelector. */
function exactly(method: string, attribute: string, text: string): Locator {
  if (text.includes('\\')) return byAttribute(attribute, text);
  return uiAutomator(`new UiSelector().${method}("${text.replaceAll('"', '\\"')}")`);
}

/** The `id` strategy puts the app's package before a bare name, and so never finds a test tag. */
export const byId = ({ id, isTag }: View): Locator =>
  isTag ? exactly('resourceId', 'resource-id', id) : { using: 'id', value: id };

/** WebdriverIO takes a selector that ends like a picture's name for the path of one. */
export const byDescription = ({ description }: View): Locator =>
  /\.(jpe?g|gif|png|bmp|svg)$/i.test(description)
    ? exactly('description', 'content-desc', description)
    : { using: 'accessibility id', value: description };

export const byText = ({ text }: View): Locator => exactly('text', 'text', text);

export const byPartOfText = (part: string): Locator => ({
  using: 'xpath',
  value: `//*[contains(@text, ${xpathString(part)})]`,
});

export const byHint = ({ hint }: View): Locator => byAttribute('hint', hint);

export const byClassAndText = ({ className, text }: View): Locator => ({
  using: 'xpath',
  value: `//*[@class=${xpathString(className)}][@text=${xpathString(text)}]`,
});

/** A Compose text field or button holds its label. */
export const byLabelInside = ({ className }: View, label: View): Locator => ({
  using: 'xpath',
  value: `//*[@class=${xpathString(className)}][.//*[@text=${xpathString(label.text)}]]`,
});

/** Among the views with its id, such as the rows of a list, or else among those of its class. */
export function byPosition(view: View, views: View[]): Locator {
  const name = /^[\w:/.-]+$/.test(view.resourceId) ? 'resourceId' : 'className';
  const position = views.filter((other) => other[name] === view[name]).indexOf(view);
  return { ...uiAutomator(`new UiSelector().${name}("${view[name]}").instance(${position})`), isByPosition: true };
}

/** Each of these scrolls the largest list on screen in search of `name`. With no list there are none. */
export function byScrolling(name: string, views: View[]): Locator[] {
  const areas = views.filter(({ isScrollable }) => isScrollable).map(areaOf);
  if (areas.length === 0) return [];
  const position = areas.indexOf(Math.max(...areas));
  const list = `new UiSelector().scrollable(true)${position > 0 ? `.instance(${position})` : ''}`;
  const pattern = name.replace(/[^\p{L}\p{N} _-]/gu, '.');
  return [
    `resourceIdMatches("(.*:id/)?${pattern}")`,
    `descriptionMatches("(?iu)${pattern}")`,
    `textMatches("(?iu)${pattern}[ :*]*")`,
  ].map((test) => uiAutomator(`new UiScrollable(${list}).scrollIntoView(new UiSelector().${test})`));
}
