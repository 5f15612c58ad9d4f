import { EnvironmentError } from '../../common/errors.js';
import { pollUntil } from '../../common/processes/poll.js';
import type { Device, DeviceControls } from '../devices/device.js';
import { mobile, type Driver } from '../devices/driver.js';
import { launchIntent } from './intent.js';
import type { Probes } from './probes.js';

const connectTimeoutMs = 30_000;

/**
 * Starts the app once, and has its probe open the control line and a tunnel through the mock. The probe is given
 * no settings, so the app itself has no network and the mock journals nothing.
 */
export async function proveReach(
  driver: Driver,
  probes: Probes,
  { name, app }: Device,
  controls: DeviceControls,
): Promise<void> {
  const { routes, proxyPort } = controls;
  if (!routes || !app.launcherActivity) return;
  const broken = (link: string, detail: string, advice = routes.advice): Error =>
    new EnvironmentError(`The app on ${name} cannot reach the mock. The broken link: ${link} (${detail}).\n${advice}`);
  if (!app.permissions.includes('android.permission.INTERNET'))
    throw broken("the app's manifest", 'it lacks the INTERNET permission', 'Test a build that has it.');

  await probes.pump();
  probes.forget();
  let reached: Promise<string | undefined> | undefined;
  probes.divert = (line) => {
    const answer = line.ask('reach', { proxyPort }).catch((error: Error) => error.message);
    reached ??= answer;
    void answer.then(() => line.close());
  };
  try {
    const output = String(
      await mobile(driver, 'startActivity', { ...launchIntent(app, {}), stop: true }).catch(String),
    );
    let complaint: string | undefined;
    await pollUntil(async () => {
      await probes.pump();
      complaint = /No harness answers.*?: (.*)/.exec(probes.log.join('\n'))?.[1];
      return Boolean(reached ?? complaint) || /^\w*Error/m.test(output);
    }, connectTimeoutMs);

    if (!reached && complaint) throw broken(`from the app to the control line, by ${routes.control}`, complaint);
    if (!reached) {
      const detail = /^\w*Error.*/ms.exec(output)?.[0].trim() ?? 'its probe neither connected nor logged a failure';
      throw broken('starting the app', detail, `The end of its log:\n${probes.log.slice(-20).join('\n')}`);
    }
    const answer = (await reached) ?? 'the app ended';
    if (!answer.startsWith('HTTP/1.1 200')) throw broken(`from the app to the mock's port, by ${routes.mock}`, answer);
  } finally {
    await mobile(driver, 'terminateApp', { appId: app.packageName, timeout: 5000 }).catch(() => undefined);
    probes.divert = undefined;
  }
}
