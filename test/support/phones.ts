import { PrivateAdb } from '../stand-in/adb-server.js';
import { StandIn } from '../stand-in/stand-in.js';
import { needPrograms } from './cli.js';
import { builtFile, testApp } from './test-apps.js';

export const awkward = {
  apk: builtFile('awkward', 'awkward-app.apk'),
  id: 'dev.backcourt.awkward',
  build: () => testApp('awkward'),
};

/** Call inside `describe`: a private adb server, which this process also uses, with stand-ins connected to it. */
export function usePhones(count = 1) {
  const desk = {} as { adb: PrivateAdb; phone: StandIn; phones: StandIn[] };
  const environment = { ...process.env };

  before(async function () {
    needPrograms(this, 'adb', 'apksigner');
    desk.adb = await PrivateAdb.start();
    Object.assign(process.env, desk.adb.env);
    desk.phones = await Promise.all(Array.from({ length: count }, () => StandIn.start()));
    [desk.phone] = desk.phones;
    for (const { serial } of desk.phones) await desk.adb.run('connect', serial);
  });

  after(async () => {
    await Promise.all([desk.adb?.stop(), ...(desk.phones ?? []).map((phone) => phone.stop())]);
    for (const name of Object.keys(desk.adb?.env ?? {})) delete process.env[name];
    Object.assign(process.env, environment);
  });
  return desk;
}

const changedProperties = [
  'backcourt.server',
  'wm.disable_deprecated_target_sdk_dialog',
  'wm.disable_deprecated_abi_dialog',
];

/** All that a run may change on a device, except that UiAutomator2 leaves its server installed. */
export async function stateOf({ device, packages, reversed, settings }: StandIn) {
  return {
    apps: packages
      .list()
      .map((app) => app.package)
      .filter((name) => !name.startsWith('io.appium.')),
    running: (await device.packages()).filter(({ pid }) => pid).length,
    reversed: reversed.list(),
    settings: Object.fromEntries(settings),
    properties: await Promise.all(changedProperties.map((name) => device.getProperty(`debug.${name}`))),
    radios: await device.connectivity(),
  };
}
