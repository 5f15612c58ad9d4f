import { once } from 'node:events';
import { systemKeys } from '../devices/driver.js';
import type { Input } from './control-line.js';
import type { Probes } from './probes.js';

/** The probe bounds each wait but that for a blocked main thread, which is for idle to tell of. */
const arrivalTimeoutMs = 10_000;
/** Home and Back, which Android acts on later. It has delivered any other key when the command returns. */
const lateKeys: unknown[] = Object.values(systemKeys);

function inputOfScript(command: string, args: Record<string, unknown>, appId: string): Input | undefined {
  if (/(Gesture|(accept|dismiss)Alert)$/.test(command)) return 'touch';
  if (command === 'mobile: pressKey') return lateKeys.includes(args.keycode) ? 'key' : undefined;
  if (command === 'mobile: backgroundApp') return Number(args.seconds ?? -1) < 0 ? 'key' : 'front';
  if (command === 'mobile: activateApp') return args.appId === appId ? 'front' : 'key';
  return undefined;
}

/** What the app is to get from a WebDriver command, if it may get it late. */
function inputOf(command: string, [first, second, third]: unknown[], appId: string): Input | undefined {
  switch (command) {
    case 'elementClick':
    case 'acceptAlert':
    case 'dismissAlert':
      return 'touch';
    case 'performActions':
      return JSON.stringify(first ?? []).includes('"pointerUp"') ? 'touch' : undefined;
    case 'back':
      return 'key';
    case 'setOrientation':
      return String(first).toUpperCase() === 'LANDSCAPE' ? 'landscape' : 'portrait';
    case 'rotateDevice':
      return Number(third) % 180 === 0 ? 'portrait' : 'landscape';
    case 'executeScript':
      return inputOfScript(String(first), (second as Record<string, unknown>[] | undefined)?.[0] ?? {}, appId);
    default:
      return undefined;
  }
}

/**
 * On real Android a command returns before the app has got its input. Called around each command, this gives it the
 * embedded device's meaning: it is over when the app has handled the input, and its screens have changed over.
 */
export class LateInput {
  #pending?: { command: string; input: Input };

  constructor(
    private readonly probes: Probes,
    private readonly appId: string,
  ) {}

  async before(command: string, args: unknown[]): Promise<void> {
    const input = this.probes.android && inputOf(command, args, this.appId);
    if (!input) return;
    if (input !== 'front') await this.probes.expect(input);
    this.#pending = { command, input };
  }

  async after(command: string): Promise<void> {
    if (this.#pending?.command !== command) return;
    const { input } = this.#pending;
    this.#pending = undefined;
    if (input === 'front') {
      // It may take a new process, which could not be told before.
      const signal = AbortSignal.timeout(arrivalTimeoutMs);
      if (!this.probes.running) await once(this.probes, 'connected', { signal }).catch(() => undefined);
      await this.probes.expect(input);
    }
    const deadline = performance.now() + arrivalTimeoutMs;
    while ((await this.probes.isScreenChanging()) && performance.now() < deadline);
  }
}
