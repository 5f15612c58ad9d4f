import { elementKey } from '../devices/driver.js';
import { selectorOf, type Locator } from '../journey/locator.js';
import { bestLocator, isField, isNamed, ownId } from '../journey/naming.js';
import { visibleViews, type View } from '../journey/screen.js';
import type { Session } from '../session/session.js';
import type { Target } from './target.js';

/** Views that were read longer ago may have changed under a picture that nobody has taken. */
const trustedMs = 400;

const isWorthPointingAt = (view: View): boolean =>
  view.depth === 0 ||
  view.isClickable ||
  view.isScrollable ||
  isField(view) ||
  [view.text, view.description].some((words) => words.trim() !== '') ||
  ownId(view) !== '';

/** @param isSecret says of a text that it must reach neither the page nor a selector */
export function targetsOf(shown: View[], isSecret: (text: string) => boolean): (Target & { locator: Locator })[] {
  const views = shown.map((view) => ({
    ...view,
    text: view.isPassword || isSecret(view.text) || (isField(view) && view.text === view.hint) ? '' : view.text,
    description: isSecret(view.description) ? '' : view.description,
  }));
  return views.flatMap((view, index) => {
    const { bounds, depth, text, hint, isClickable, isScrollable, isFocused, isPassword, isEnabled, isChecked } = view;
    if (!isWorthPointingAt(view) || bounds.right <= bounds.left || bounds.bottom <= bounds.top) return [];
    const locator = bestLocator(view, views);
    const typed = (shown[index] as View).text;
    return {
      locator,
      selector: selectorOf(locator),
      isByPosition: !!locator.isByPosition,
      isNamed: isNamed(view, views),
      kind: view.className.replace(/.*\./, ''),
      bounds,
      depth,
      text,
      isClickable,
      isScrollable,
      isEnabled,
      isChecked,
      field: isField(view)
        ? {
            name: view.id || hint || view.description,
            isFocused,
            isPassword,
            length: typed === hint ? 0 : typed.length,
          }
        : undefined,
    };
  });
}

/** The device's screen as it was last seen. It uses only WebDriver, so it is the same on each kind of device. */
export class LiveScreen {
  picture?: string;
  targets: Target[] = [];
  #locators = new Map<string, Locator>();
  /** Counts what may have changed the views. */
  #changes = 0;
  #readAtChange = -1;
  #seenAt = 0;

  constructor(
    private readonly session: Session,
    private readonly isSecret: (text: string) => boolean,
    private readonly onChange: () => void,
  ) {}

  async takePicture(): Promise<void> {
    const picture = await this.session.driver.takeScreenshot();
    this.#seenAt = performance.now();
    if (picture === this.picture) return;
    this.picture = picture;
    this.#changes++;
    this.onChange();
  }

  /** A view may change, or take the focus, with no change to the picture. */
  touched(): void {
    this.#changes++;
  }

  /** The views of the latest picture. */
  async current(): Promise<Target[]> {
    const isKnown = this.#readAtChange === this.#changes && performance.now() - this.#seenAt < trustedMs;
    return isKnown ? this.targets : this.read();
  }

  async read(): Promise<Target[]> {
    const change = this.#changes;
    const found = targetsOf(await visibleViews(this.session), this.isSecret);
    this.#readAtChange = change;
    this.#locators = new Map(found.map(({ selector, locator }) => [selector, locator]));
    this.targets = found.map((target) => ({ ...target, locator: undefined }));
    this.onChange();
    return this.targets;
  }

  /** Asks the device as a spec would. Undefined unless the selector finds just one view. */
  async elementOf({ selector }: Target): Promise<string | undefined> {
    const locator = this.#locators.get(selector);
    const found = locator ? await this.session.driver.findElements(locator.using, locator.value) : [];
    return found.length === 1 ? found[0]?.[elementKey] : undefined;
  }
}
