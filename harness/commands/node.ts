import { isLoopback } from '../../common/addresses.js';
import { EnvironmentError } from '../../common/errors.js';
import { onInterrupt } from '../../common/processes/interrupt.js';
import { findSdk } from '../devices/adb/sdk.js';
import { startAppium } from '../devices/appium/server.js';
import { ensureRuntime } from '../devices/embedded/runtime.js';

export async function run({ port, host, adb }: { port: number; host?: string; adb?: boolean }): Promise<number> {
  const sdk = adb ? findSdk() : undefined;
  if (!sdk) await ensureRuntime(console.error);
  const appium = await startAppium({ port, host, sdkRoot: sdk?.root });
  let stopping = false;
  onInterrupt(() => {
    stopping = true;
    return appium.stop();
  });
  if (host && !isLoopback(host))
    console.error('Appium has no login: whoever reaches this port can run code here. Keep it on a trusted network.');
  console.log(sdk ? appium.url : `${appium.url}/?automationName=Backcourt`);
  const how = await appium.exited;
  if (stopping) return 0;
  throw new EnvironmentError(`Appium ended: ${how}`);
}
