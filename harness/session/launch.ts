import { once } from 'node:events';
import { patientTimeout } from '../../common/processes/patient-timeout.js';
import type { Device } from '../devices/device.js';
import { mobile, type Driver } from '../devices/driver.js';
import type { Step } from '../trace/types.js';
import { launchIntent, starterIntent, type LaunchOptions } from './intent.js';
import type { Probes } from './probes.js';

/** What a launch needs of its session. */
interface Host {
  readonly driver: Driver;
  readonly device: Device;
  readonly failure: AbortSignal;
  readonly hasDied: boolean;
  readonly lastStep: Step | undefined;
  act(type: 'launch', label: string): Promise<void>;
  kill(): Promise<void>;
  collect(): Promise<void>;
  deviceLog(): Promise<string[]>;
}

const connectTimeoutMs = 30_000;

/** Starts a new process of the app, and resolves once its probe has been heard from. */
export async function launchApp(host: Host, probes: Probes, options: LaunchOptions): Promise<void> {
  const { app } = host.device;
  const intent = launchIntent(app, options);
  if (probes.running) await host.kill();
  await host.act('launch', `launch ${options.deepLink ?? options.activity ?? ''}`.trim());
  const start = (args: object): Promise<unknown> => mobile(host.driver, 'startActivity', args);
  const started = start(intent).catch((error: Error) => {
    if (!error.message.includes('Permission Denial')) throw error;
    return start(starterIntent(app, options));
  });
  const output = String(await started.catch((error) => explain(host, error)));
  if (/^Error/m.test(output)) {
    await host.collect();
    // An app that crashes or ends itself at once has started all the same, and a rule tells of it.
    if (!host.hasDied) throw new Error(`The app did not start: ${output.trim()}`);
  }
  await probeConnected(host, probes);
  // A window that is drawn may not yet take input.
  if (probes.android) await probes.expect('front');
}

async function probeConnected(host: Host, probes: Probes): Promise<void> {
  const launchedAt = host.lastStep?.at ?? 0;
  if (probes.running || probes.events().some(({ at }) => at >= launchedAt)) return;
  const limit = new AbortController();
  const cancel = patientTimeout(() => limit.abort(), connectTimeoutMs);
  const connected = once(probes, 'connected', { signal: AbortSignal.any([host.failure, limit.signal]) });
  await connected.finally(cancel).catch(async () => {
    host.failure.throwIfAborted();
    const log = (await host.deviceLog()).slice(-20).join('\n');
    throw new Error(
      `The app started, but its probe did not reach the control line on ${host.device.name}. Run: backcourt doctor\n${log}`,
    );
  });
}

/** A command that fails because the app crashed says less than the crash does. */
async function explain(host: Host, error: unknown): Promise<string> {
  await host.collect();
  host.failure.throwIfAborted();
  if (host.hasDied) return '';
  throw error;
}
