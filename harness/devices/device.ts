import type { InstrumentedApp, InstrumentOptions } from '../instrument/instrument.js';
import type { AdbServer } from './adb/adb.js';
import type { Driver } from './driver.js';
import type { Advertised } from './remote/address.js';

/** How a device is set up. docs/devices.md has the details. */
export interface DeviceSettings {
  /** Keeps an adb device in airplane mode for the whole run, so that the app can reach nothing but the mock. */
  isolate?: boolean;
  /** Lets a phone's copy of the app be removed, with its data, if another key signed it or it is newer. */
  replaceApp?: boolean;
  /** `HOST` or `HOST:PORT`: where a remote device and its node reach this machine. */
  advertise?: string;
  /** Whether the app starts with its runtime permissions. True by default. */
  grantPermissions?: boolean;
}

export interface StartOptions extends InstrumentOptions, DeviceSettings {
  /** The APK to test, as it came from the build. */
  app: string;
  /** `embedded` (the default), an adb serial, an AVD's name, or the URL of an Appium server or a Selenium Grid. */
  device?: string | string[];
  /** How many spec files run side by side. One for each device by default. */
  workers?: number;
}

/** A device that is ready for a session. It is plain data, because the launcher hands it to a worker process. */
export interface Device {
  name: string;
  /** Of the Appium server or the Grid that drives it. */
  address: { protocol: string; hostname: string; port: number; path: string };
  /** To be sent with every WebDriver command. */
  headers?: Record<string, string>;
  /** How long a new session may take, where that can be longer than the client's two minutes. */
  sessionTimeoutMs?: number;
  capabilities: Record<string, unknown>;
  access: EmbeddedAccess | AdbAccess | RemoteAccess;
  app: InstrumentedApp;
  /** Whether the app can reach nothing but the harness. */
  isolated: boolean;
}

export interface EmbeddedAccess {
  kind: 'embedded';
  grantPermissions: boolean;
}

export interface AdbAccess {
  kind: 'adb';
  server: AdbServer;
  serial: string;
  /** The runtime permissions that the app was installed with. */
  permissions: string[];
  fixedAirplaneMode?: boolean;
  /** Whether a network is to be expected when airplane mode ends. */
  hasNetwork: boolean;
}

export interface RemoteAccess {
  kind: 'remote';
  name: string;
  advertised: Advertised;
  replaceApp: boolean;
  grantPermissions: boolean;
}

/** The system property from which the probe learns the harness's address. */
export const addressProperty = 'debug.backcourt.server';

export interface AttachRequest {
  driver: Driver;
  app: InstrumentedApp;
  /** The harness's loopback ports. */
  ports: { control: number; mock: number };
  /** Called if the attachment itself notices that the device has gone. */
  onLost: (cause: Error) => void;
}

/** The app's processes on real Android, which may hold one still in a way that the probe inside it cannot tell of. */
export interface AndroidProcesses {
  /** `crashed` is a process that waits behind the crash dialog. */
  stateOf(pid: number): Promise<'frozen' | 'crashed' | undefined>;
  stop(): Promise<void>;
}

/** A device's own memory of what it has shown, which costs a test no command for each step. */
export interface PastScreens {
  /** Forgets the past, and keeps what is shown from now on. */
  start(): Promise<void>;
  /** A PNG in base64, of a time by this machine's clock. Nothing if that was too many frames ago. */
  at(epochMs: number): Promise<string | undefined>;
}

/** What a session can do to a device that has been pointed at its ports. */
export interface DeviceControls {
  /** Where the app finds the mock, on the host that its control line goes to. */
  proxyPort: number;
  /** Set where airplane mode has to stay as it is: on for isolation, or off because it would cut the device off. */
  fixedAirplaneMode?: boolean;
  /** The way to each port in words, for when it is broken. Absent where nothing lies between the app and the ports. */
  routes?: { control: string; mock: string; advice: string };
  /** Absent on the embedded device, which also has handled each input by the time that its command returns. */
  android?: AndroidProcesses;
  /** Only the embedded device has this, and only on this machine, whose clock it shares. */
  pastScreens?: PastScreens;
  /** Restores what clearing the app's data takes away, and waits for what it sets going. */
  afterClear(): Promise<void>;
  /** Where turning the screen upright is not enough to undo a rotation. */
  forgetRotation?: () => Promise<void>;
  /** Resolves once the network has gone or come back. */
  setAirplaneMode(on: boolean): Promise<void>;
  /** Leaves the device as it was found. */
  close(): Promise<void>;
}
