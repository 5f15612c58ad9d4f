import type { Client } from 'webdriver';

/** The WebDriver commands that the harness sends. WebdriverIO's browser and the plain client both have them. */
export type Driver = Pick<
  Client,
  | 'sessionId'
  | 'back'
  | 'executeScript'
  | 'getOrientation'
  | 'getLogs'
  | 'setOrientation'
  | 'getPageSource'
  | 'takeScreenshot'
  | 'findElements'
  | 'elementClick'
  | 'elementClear'
  | 'elementSendKeys'
>;

/** The key under which WebDriver gives an element's id. */
export const elementKey = 'element-6066-11e4-a52e-4f735466cecf';

/** Android's codes for the two keys that the system acts on. */
export const systemKeys = { home: 3, back: 4 };

/** The bits of a network connection's type. */
export const connectionBits = { airplaneMode: 1, wifi: 2, data: 4 };

/** The embedded device's two scripts that UiAutomator2 lacks. They are not `mobile:` commands, which both devices share. */
export const frameScripts = { keep: 'backcourt: keepFrames', at: 'backcourt: frameAt' };

export function mobile(driver: Driver, command: string, args: object = {}): Promise<unknown> {
  return driver.executeScript(`mobile: ${command}`, [args]);
}

/** Runs one command on the device, whose words it quotes, and returns the output. */
export type Shell = (...words: string[]) => Promise<string>;

/** UiAutomator2 joins words with spaces and hands them to the device's shell, so each has to be quoted for sh. */
export function shellWord(text: string): string {
  return /^[\w.:/@%+=,-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
