import type { InstrumentedApp } from '../../instrument/instrument.js';
import type { Device } from '../device.js';

/** Appium's driver boots the device and installs the app, so there is nothing to do but describe it. */
export function prepareEmbedded(
  name: string,
  app: InstrumentedApp,
  grantPermissions: boolean,
): Omit<Device, 'address'> {
  return {
    name,
    capabilities: {
      platformName: 'Android',
      'appium:automationName': 'Backcourt',
      'appium:udid': name,
      'appium:app': app.apk,
      'appium:appPackage': app.packageName,
      'appium:autoLaunch': false,
      'appium:noReset': true,
      'appium:newCommandTimeout': 0,
    },
    access: { kind: 'embedded', grantPermissions },
    app,
    isolated: true,
  };
}
