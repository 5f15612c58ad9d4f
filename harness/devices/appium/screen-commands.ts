import type { Constraints, Element, Rect } from '@appium/types';
import { BaseDriver } from 'appium/driver.js';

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

  getOrientation(): Promise<string> {
    return this.ui('GET', 'orientation');
  }

  async setOrientation(orientation: string): Promise<void> {
    await this.ui('POST', 'orientation', { orientation });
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

  getCurrentContext(): Promise<string> {
    return Promise.resolve('NATIVE_APP');
  }

  getContexts(): Promise<string[]> {
    return Promise.resolve(['NATIVE_APP']);
  }
}
