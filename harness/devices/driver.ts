/** The few WebDriver commands that the harness sends. WebdriverIO's browser and the plain client both have them. */
export interface Driver {
  executeScript(script: string, args: object[]): Promise<unknown>;
  getLogs(type: string): Promise<object[]>;
  setOrientation(orientation: string): Promise<void>;
}

export function mobile(driver: Driver, command: string, args: object = {}): Promise<unknown> {
  return driver.executeScript(`mobile: ${command}`, [args]);
}

/** UiAutomator2 joins words with spaces and hands them to the device's shell, so each has to be quoted for sh. */
export function shellWord(text: string): string {
  return /^[\w.:/@%+=,-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
