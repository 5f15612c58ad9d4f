import type { Constraints, Element, Position, Rect, Rotation, Size } from '@appium/types';
import { BaseDriver, errors } from 'appium/driver.js';

const nativeContext = 'NATIVE_APP';
/** UiAutomator2's handle for a native app's one window. */
const nativeWindow = '1';

/** The WebDriver commands that the device's own server answers. Appium finds each by its method's name. */
export abstract class ScreenCommands<C extends Constraints> extends BaseDriver<C> {
  /** Sends a request to a route under the device's session. */
  abstract ui<T>(method: 'GET' | 'POST' | 'DELETE', route: string, body?: object): Promise<T>;

  click(id: string): Promise<void> {
    return this.ui('POST', `element/${id}/click`);
  }

  clear(id: string): Promise<void> {
    return this.ui('POST', `element/${id}/clear`);
  }

  setValue(text: string | string[], id: string): Promise<void> {
    return this.ui('POST', `element/${id}/value`, { text: [text].flat().join('') });
  }

  setValueImmediate(text: string | string[], id: string): Promise<void> {
    return this.setValue(text, id);
  }

  replaceValue(text: string | string[], id: string): Promise<void> {
    return this.ui('POST', `element/${id}/value`, { text: [text].flat().join(''), replace: true });
  }

  keys(text: string | string[]): Promise<void> {
    return this.ui('POST', 'keys', { text: [text].flat().join('') });
  }

  getText(id: string): Promise<string> {
    return this.ui('GET', `element/${id}/text`);
  }

  getName(id: string): Promise<string> {
    return this.ui('GET', `element/${id}/name`);
  }

  /** UiAutomator2 gives the text "null" for an attribute with no value. */
  async getAttribute(name: string, id: string): Promise<string> {
    return String(await this.ui('GET', `element/${id}/attribute/${encodeURIComponent(name)}`));
  }

  async elementDisplayed(id: string): Promise<boolean> {
    return (await this.getAttribute('displayed', id)) === 'true';
  }

  async elementEnabled(id: string): Promise<boolean> {
    return (await this.getAttribute('enabled', id)) === 'true';
  }

  async elementSelected(id: string): Promise<boolean> {
    return (await this.getAttribute('selected', id)) === 'true';
  }

  getElementRect(id: string): Promise<Rect> {
    return this.ui('GET', `element/${id}/rect`);
  }

  getLocation(id: string): Promise<Position> {
    return this.ui('GET', `element/${id}/location`);
  }

  getLocationInView(id: string): Promise<Position> {
    return this.getLocation(id);
  }

  getSize(id: string): Promise<Size> {
    return this.ui('GET', `element/${id}/size`);
  }

  getElementScreenshot(id: string): Promise<string> {
    return this.ui('GET', `element/${id}/screenshot`);
  }

  active(): Promise<Element> {
    return this.ui('GET', 'element/active');
  }

  override getPageSource(): Promise<string> {
    return this.ui('GET', 'source');
  }

  getScreenshot(): Promise<string> {
    return this.ui('GET', 'screenshot');
  }

  getWindowRect(): Promise<Rect> {
    return this.ui('GET', 'window/rect');
  }

  getWindowSize(): Promise<Size> {
    return this.ui('GET', 'window/current/size');
  }

  getOrientation(): Promise<string> {
    return this.ui('GET', 'orientation');
  }

  async setOrientation(orientation: string): Promise<void> {
    await this.ui('POST', 'orientation', { orientation });
  }

  getRotation(): Promise<Rotation> {
    return this.ui('GET', 'rotation');
  }

  async setRotation(x: number, y: number, z: number): Promise<void> {
    await this.ui('POST', 'rotation', { x, y, z });
  }

  back(): Promise<void> {
    return this.ui('POST', 'back');
  }

  performActions(actions: object[]): Promise<void> {
    return this.ui('POST', 'actions', { actions });
  }

  releaseActions(): Promise<void> {
    return this.ui('DELETE', 'actions');
  }

  getAlertText(): Promise<string> {
    return this.ui('GET', 'alert/text');
  }

  postAcceptAlert(): Promise<void> {
    return this.ui('POST', 'alert/accept');
  }

  postDismissAlert(): Promise<void> {
    return this.ui('POST', 'alert/dismiss');
  }

  getCurrentContext(): string {
    return nativeContext;
  }

  getContexts(): string[] {
    return [nativeContext];
  }

  setContext(name: string | null): void {
    if (name === null || name === nativeContext) return;
    throw new errors.NoSuchContextError(
      `The embedded device has no context ${name}: it has no browser, so its only one is ${nativeContext}. ` +
        'Use an emulator or a phone: --device SERIAL.',
    );
  }

  getWindowHandle(): string {
    return nativeWindow;
  }

  getWindowHandles(): string[] {
    return [nativeWindow];
  }

  setWindow(handle: string): void {
    if (handle !== nativeWindow) throw new errors.NoSuchWindowError(`The only window is "${nativeWindow}".`);
  }
}
