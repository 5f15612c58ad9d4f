import { InputError } from '../../common/errors.js';
import { onInterrupt } from '../../common/processes/interrupt.js';
import { Undo } from '../../common/processes/undo.js';
import { readContract } from '../../server/contract/index.js';
import type { Device, StartOptions } from '../devices/device.js';
import { startDevices } from '../devices/start.js';
import type { Session, SessionOptions } from '../session/session.js';

type Options = StartOptions & SessionOptions;

/**
 * Starts the devices for `work`, and stops them whatever happens. They take longest, so `work` begins at once and
 * loads what it needs while they boot.
 */
async function withDevices<T>(
  options: Options,
  work: (devices: Promise<Device[]>, undo: Undo) => Promise<T>,
): Promise<T> {
  const starting = startDevices({ ...options, onProgress: console.error });
  const devices = starting.then((running) => running.devices);
  devices.catch(() => undefined);
  const undo = new Undo();
  undo.add(async () => (await starting).stop());
  onInterrupt(undo.run);
  try {
    // Each session loads them again, but a mistake is better reported once than by every test.
    const { checkFixtures } = await import('../../server/fixtures/index.js');
    await checkFixtures([options.fixtures ?? []].flat());
    if (options.contract !== undefined) await readContract(options.contract);
    return await work(devices, undo);
  } finally {
    await undo.run();
  }
}

/** For a command that drives the app itself. The session starts out reset. */
export function withSession<T>(options: Options, work: (session: Session, undo: Undo) => Promise<T>): Promise<T> {
  if ([options.device].flat().length > 1) throw new InputError('This command uses one device. Give --device once.');
  return withDevices(options, async (devices, undo) => {
    const { connect } = await import('../session/connect.js');
    const session = await connect((await devices)[0] as Device, options);
    undo.add(session.close);
    await session.reset();
    return work(session, undo);
  });
}

/** Runs WebdriverIO with a config file and settings that win over it. Resolves to whether every spec passed. */
export type SpecRunner = (configFile: string, settings: object) => Promise<boolean>;

/** For a command that runs specs, once or many times. Each worker opens its own session. */
export function withSpecRunner<T>(
  options: Options,
  work: (run: SpecRunner, devices: Device[]) => Promise<T>,
): Promise<T> {
  // WebdriverIO's launcher hooks this event to end the process with 0, whatever the command's exit code is.
  process.prependOnceListener('beforeExit', () => process.exitCode && process.exit());
  return withDevices(options, async (starting) => {
    const [{ Launcher }, { useDevices }] = await Promise.all([import('@wdio/cli'), import('../wdio/launcher.js')]);
    const devices = await starting;
    useDevices(devices);
    return work(async (configFile, settings) => !(await new Launcher(configFile, { ...settings }).run()), devices);
  });
}
