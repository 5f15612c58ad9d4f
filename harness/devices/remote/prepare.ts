import { EnvironmentError, InputError } from '../../../common/errors.js';
import type { InstrumentedApp } from '../../instrument/instrument.js';
import { leanCapabilities } from '../adb/android.js';
import type { StartOptions, Device } from '../device.js';
import { advertisedTo } from './address.js';

const statusTimeoutMs = 10_000;
/** A Grid keeps a request in its queue for five minutes, and then says why it gave up. */
const sessionTimeoutMs = 330_000;

interface Status {
  ready?: boolean;
  /** Only Selenium Grid has this. */
  nodes?: unknown[];
}

/**
 * Checks the Appium server or Grid at this URL, whose query holds capabilities. Returns the function that describes the
 * device once the app is woven. `index` keeps the workers of a run on different ports.
 */
export async function findRemote(
  device: string,
  index: number,
  { advertise, isolate, replaceApp = false, grantPermissions = true }: StartOptions,
): Promise<(app: InstrumentedApp) => Device> {
  if (!URL.canParse(device))
    throw new InputError('A --device that starts with http is not a URL. Write http://HOST:PORT');
  const url = new URL(device);
  // The name goes into messages and reports, so it leaves the password out.
  const name = url.origin + url.pathname.replace(/\/+$/, '');
  const asked = capabilitiesIn(url);
  const isolated = String(asked['appium:automationName']).toLowerCase() === 'backcourt';
  if (isolate && !isolated) {
    throw new InputError(`${name} cannot be isolated: a remote device needs its network to reach the mock. Use adb.`);
  }
  const advertised = await advertisedTo(url, advertise);
  if (advertised.port > 0) advertised.port += index;
  const login = Buffer.from(`${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`);
  const headers = url.username ? { Authorization: `Basic ${login.toString('base64')}` } : undefined;
  // On a Grid, the node that takes the session knows its own driver.
  const driver = (await readStatus(name, headers)).nodes ? {} : { 'appium:automationName': 'UiAutomator2' };

  const protocol = url.protocol.slice(0, -1);
  const port = Number(url.port || (protocol === 'https' ? 443 : 80));
  return (app) => ({
    name,
    address: { protocol, hostname: url.hostname, port, path: url.pathname },
    headers,
    sessionTimeoutMs,
    capabilities: { ...leanCapabilities(app), ...driver, ...asked },
    access: { kind: 'remote', name, advertised, replaceApp, grantPermissions },
    app,
    isolated,
  });
}

function capabilitiesIn({ searchParams }: URL): Record<string, unknown> {
  const valueOf = (key: string, text: string): unknown => {
    if (/(Port|Timeout)$/.test(key) && /^\d+$/.test(text)) return Number(text);
    return /^(true|false)$/.test(text) ? text === 'true' : text;
  };
  return Object.fromEntries(
    [...searchParams].map(([key, text]) => [key.includes(':') ? key : `appium:${key}`, valueOf(key, text)]),
  );
}

export async function readStatus(name: string, headers?: Record<string, string>): Promise<Status> {
  const wayOut = 'Check the URL, and that Appium or Selenium Grid is running there.';
  const signal = AbortSignal.timeout(statusTimeoutMs);
  const response = await fetch(`${name}/status`, { headers, signal }).catch((cause: Error) => {
    const why = (cause.cause as Error | undefined)?.message || cause.message;
    throw new EnvironmentError(`${name} does not answer (${why}). ${wayOut}`, { cause });
  });
  if (response.status === 401)
    throw new EnvironmentError(`${name} refused the login. Write it as http://USER:KEY@HOST`);
  const status = ((await response.json().catch(() => undefined)) as { value?: Status } | undefined)?.value;
  if (!response.ok || !status)
    throw new EnvironmentError(`${name}/status is not a WebDriver status (HTTP ${response.status}). ${wayOut}`);
  if (status.nodes?.length === 0) throw new EnvironmentError(`The Grid at ${name} has no nodes. Start one.`);
  return status;
}
