import { InputError } from '../../../../common/errors.js';
import { sample, version } from '../../../../common/paths.js';
import { describeJava } from '../../../../common/processes/java.js';
import { mobile } from '../../../devices/driver.js';
import type { Session } from '../../../session/session.js';
import { withSession } from '../../devices.js';
import type { DeviceOptions } from '../../options.js';
import type { Conformance } from './bug-report.js';
import { compare } from './compare.js';
import { play, type Playback } from './play.js';
import { scenarios } from './scenarios.js';

const sampleApp = { app: sample.apk, fixtures: sample.fixtures };

export function checkConformanceOptions(apk: string | undefined, { device = [], fixtures }: DeviceOptions): void {
  if (device.length !== 1 || device[0] === 'embedded')
    throw new InputError('--conformance compares one device with the embedded one. Name it once, with --device.');
  if (apk !== undefined || fixtures)
    throw new InputError('--conformance runs the bundled app with its own fixtures. Leave out the APK and --fixtures.');
}

/** One device after the other, so that neither slows the other down. */
export async function runConformance(options: DeviceOptions): Promise<Conformance> {
  const [description, onDevice] = await withSession({ ...options, ...sampleApp }, async (session) => {
    return [await describeDevice(session), await playAll(session)] as const;
  });
  const onEmbedded = await withSession(sampleApp, playAll);
  const host = `${process.platform} ${process.arch}, Node ${process.versions.node}, Java ${(await describeJava()).version}`;
  const names = Object.keys(scenarios);
  return {
    setting: { backcourt: version, host, device: description },
    scenarios: names,
    differences: names.flatMap(
      (name, index) => compare(name, onEmbedded[index] as Playback, onDevice[index] as Playback) ?? [],
    ),
  };
}

async function playAll(session: Session): Promise<Playback[]> {
  const playbacks: Playback[] = [];
  for (const [name, scenario] of Object.entries(scenarios)) {
    console.error(`On ${session.device.name}: ${name}`);
    playbacks.push(await play(scenario, session));
  }
  return playbacks;
}

async function describeDevice({ driver, device }: Session): Promise<string> {
  const info = (await mobile(driver, 'deviceInfo')) as Record<string, string | number>;
  return [
    `${info.manufacturer} ${info.model}`,
    `Android ${info.platformVersion} (API level ${info.apiVersion})`,
    `${info.realDisplaySize} at ${info.displayDensity} dpi`,
    device.access.kind,
    ...(device.isolated ? ['isolated'] : []),
  ].join(', ');
}
