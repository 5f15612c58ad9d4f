import { errors } from 'appium/driver.js';

/**
 * What UiAutomator2 does and the embedded device does not, by the reason. A name is that of a `mobile:` command, or of
 * the driver's method for a route. A test holds this table to the real driver's maps.
 */
const lacking: Record<string, string> = {
  'has no emulator console, and so no modem, battery, sensors or camera to set':
    'execEmuConsoleCommand injectEmulatorCameraImage fingerprint sendSms sendSMS listSms gsmCall gsmSignal gsmVoice ' +
    'powerAc powerAC powerCapacity batteryInfo sensorSet',
  'has no modem to slow down, though the mock can throttle its replies': 'networkSpeed',
  'has no location, Bluetooth or NFC':
    'setGeolocation getGeolocation resetGeolocation setGeoLocation getGeoLocation refreshGpsCache toggleGps ' +
    'isGpsEnabled toggleLocationServices bluetooth nfc',
  'has no lock screen, status bar or notifications': 'lock statusBar openNotifications getNotifications',
  'has no input methods':
    'availableIMEEngines getActiveIMEEngine isIMEActivated activateIMEEngine deactivateIMEEngine setStylusHandwriting',
  'has no browser': 'getChromeCapabilities viewportElementRect',
  'has no Android file system': 'pushFile pullFile pullFolder deleteFile',
  'records no video, though it takes screenshots':
    'startRecordingScreen stopRecordingScreen startScreenStreaming stopScreenStreaming startMediaProjectionRecording ' +
    'isMediaProjectionRecordingRunning stopMediaProjectionRecording',
  'has one display, and shows a spec only the window with the focus': 'screenshots listDisplays listWindows',
  'has no Doze, and measures nothing that holds for a phone':
    'deviceidle sendTrimMemory getPerformanceData getPerformanceDataTypes',
  'has one fixed UI mode': 'setUiMode getUiMode',
  'installs only whole APKs': 'installMultipleApks',
  'gives its log only through getLogs': 'startLogsBroadcast stopLogsBroadcast',
  'runs no actions in the background': 'scheduleAction unscheduleAction getActionHistory',
  'reports only what the app shows and whether it is installed or running':
    'listApps getAppStrings getStrings getDeclaredOrientation',
  'stops a service only with its app': 'stopService',
  'scrolls to an element only with mobile: scroll': 'scrollBackTo',
  'starts an activity only with mobile: startActivity': 'startActivity',
};

const reasons = new Map(
  Object.entries(lacking).flatMap(([reason, names]) => names.split(' ').map((name) => [name, reason] as const)),
);

/** Settings that change what UiAutomator2 finds or returns, with the value that the embedded device behaves as. */
const fixedSettings: Record<string, unknown> = {
  allowInvisibleElements: false,
  alwaysTraversableViewClasses: '',
  currentDisplayId: 0,
  enableMultiWindows: false,
  enableNotificationListener: true,
  ignoreUnimportantViews: false,
  includeA11yActionsInPageSource: false,
  includeExtraRenderingInfo: false,
  includeExtrasInPageSource: false,
  limitXPathContextScope: true,
  mapTestTagToResourceId: false,
};

/** `what` is something that UiAutomator2 can do. */
export function needsRealDevice(what: string, reason?: string): Error {
  return new errors.UnknownMethodError(
    `The embedded device does not support ${what}${reason ? `: it ${reason}` : ''}. ` +
      'Use an emulator or a phone: --device SERIAL.',
  );
}

/** The refusal of one of UiAutomator2's commands, or nothing if UiAutomator2 has no command of this name either. */
export function refusalOf(name: string, prefix = ''): Error | undefined {
  return reasons.has(name) ? needsRealDevice(prefix + name, reasons.get(name)) : undefined;
}

export function needsBrowser(what: string): Error {
  return new errors.UnknownMethodError(
    `The embedded device does not support ${what}, and neither does UiAutomator2 in a native app. ` +
      'For a page in a WebView, use an emulator or a phone: --device SERIAL.',
  );
}

/** Other settings are about waiting, which the device does by itself, or belong to Appium's plugins. */
export function checkSetting(name: string, value: unknown): void {
  if (Object.hasOwn(fixedSettings, name) && String(value) !== String(fixedSettings[name])) {
    throw needsRealDevice(`the setting ${name}: ${JSON.stringify(value)}`);
  }
}
