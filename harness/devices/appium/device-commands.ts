import type { Constraints } from '@appium/types';
import { errors } from 'appium/driver.js';
import { connectionBits as bits } from '../driver.js';
import type { Connectivity } from '../embedded/device.js';
import { ScreenCommands } from './screen-commands.js';

/** The routes that do what a `mobile:` command does. Appium finds each by its method's name. */
export abstract class DeviceCommands<C extends Constraints> extends ScreenCommands<C> {
  abstract execute(script: string, args?: object): Promise<unknown>;

  activateApp(appId: string): Promise<unknown> {
    return this.execute('mobile: activateApp', { appId });
  }

  terminateApp(appId: string, options?: object): Promise<unknown> {
    return this.execute('mobile: terminateApp', { appId, ...options });
  }

  installApp(appPath: string, options?: object): Promise<unknown> {
    return this.execute('mobile: installApp', { appPath, ...options });
  }

  removeApp(appId: string, options?: object): Promise<unknown> {
    return this.execute('mobile: removeApp', { appId, ...options });
  }

  queryAppState(appId: string): Promise<unknown> {
    return this.execute('mobile: queryAppState', { appId });
  }

  isAppInstalled(appId: string): Promise<unknown> {
    return this.execute('mobile: isAppInstalled', { appId });
  }

  background(seconds: number): Promise<unknown> {
    return this.execute('mobile: backgroundApp', { seconds });
  }

  getCurrentActivity(): Promise<unknown> {
    return this.execute('mobile: getCurrentActivity');
  }

  getCurrentPackage(): Promise<unknown> {
    return this.execute('mobile: getCurrentPackage');
  }

  hideKeyboard(): Promise<unknown> {
    return this.execute('mobile: hideKeyboard');
  }

  isKeyboardShown(): Promise<unknown> {
    return this.execute('mobile: isKeyboardShown');
  }

  pressKeyCode(keycode: number, metastate?: number, flags?: number): Promise<unknown> {
    return this.execute('mobile: pressKey', { keycode, metastate, flags });
  }

  longPressKeyCode(keycode: number, metastate?: number, flags?: number): Promise<unknown> {
    return this.execute('mobile: pressKey', { keycode, metastate, flags, isLongPress: true });
  }

  /** UiAutomator2 drops this route's meta state. */
  keyevent(keycode: number): Promise<unknown> {
    return this.pressKeyCode(keycode);
  }

  getClipboard(contentType?: string): Promise<unknown> {
    return this.execute('mobile: getClipboard', { contentType });
  }

  /** A GET has no body, so its first argument is the session's id. */
  getDeviceTime(format?: string): Promise<unknown> {
    return this.execute('mobile: getDeviceTime', format === this.sessionId ? {} : { format });
  }

  getDisplayDensity(): Promise<unknown> {
    return this.execute('mobile: getDisplayDensity');
  }

  getSystemBars(): Promise<unknown> {
    return this.execute('mobile: getSystemBars');
  }

  isLocked(): Promise<unknown> {
    return this.execute('mobile: isLocked');
  }

  unlock(): Promise<unknown> {
    return this.execute('mobile: unlock');
  }

  async getNetworkConnection(): Promise<number> {
    const { airplaneMode, wifi, data } = await this.#connectivity();
    return airplaneMode ? bits.airplaneMode : (wifi ? bits.wifi : 0) | (data ? bits.data : 0);
  }

  async setNetworkConnection(type: number): Promise<number> {
    if (!Number.isInteger(type) || type < 0 || type > 7) {
      throw new errors.InvalidArgumentError('The type is a sum of 1 for airplane mode, 2 for Wi-Fi and 4 for data.');
    }
    const has = (bit: number): boolean => (type & bit) !== 0;
    const radios = has(bits.airplaneMode) ? {} : { wifi: has(bits.wifi), data: has(bits.data) };
    await this.execute('mobile: setConnectivity', { airplaneMode: has(bits.airplaneMode), ...radios });
    return this.getNetworkConnection();
  }

  toggleFlightMode(): Promise<unknown> {
    return this.#toggle('airplaneMode');
  }

  toggleWiFi(): Promise<unknown> {
    return this.#toggle('wifi');
  }

  toggleData(): Promise<unknown> {
    return this.#toggle('data');
  }

  async #toggle(service: keyof Connectivity): Promise<unknown> {
    return this.execute('mobile: setConnectivity', { [service]: !(await this.#connectivity())[service] });
  }

  #connectivity(): Promise<Connectivity> {
    return this.execute('mobile: getConnectivity') as Promise<Connectivity>;
  }
}
