import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { unitMs } from '../../common/units.js';
import type { DeviceSettings } from '../devices/device.js';
import { parseDuration } from '../journey/duration.js';
import type { JourneyStep } from '../journey/step.js';
import type { LaunchOptions } from '../session/intent.js';
import { longestRunDays } from '../session/time.js';
import type { BackcourtOptions } from '../wdio/options.js';

export interface DeviceOptions extends DeviceSettings {
  fixtures?: string[];
  contract?: string;
  http2?: boolean;
  device?: string[];
  keystore?: string;
  mapping?: string;
}

export interface JourneyOptions extends DeviceOptions {
  steps?: JourneyStep[];
  extra?: Record<string, string>;
  deepLink?: string;
  refreshRoute?: string;
}

export const launchOf = ({ extra, deepLink }: JourneyOptions): LaunchOptions => ({ extras: extra, deepLink });

/** The flags as the options of a config file, whose paths would count from that file's folder. */
export function asConfig(flags: DeviceOptions & { app?: string }): Partial<BackcourtOptions> {
  return {
    app: flags.app && resolve(flags.app),
    fixtures: flags.fixtures?.map((path) => resolve(path)),
    contract: flags.contract && resolve(flags.contract),
    keystore: flags.keystore && resolve(flags.keystore),
    mapping: flags.mapping && resolve(flags.mapping),
    http2: flags.http2,
    device: flags.device,
    isolate: flags.isolate,
    replaceApp: flags.replaceApp,
    advertise: flags.advertise,
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

/** A bare number is refused: `--wait` reads one as milliseconds, while most who write `30` here mean seconds. */
function duration(text: string): number {
  const ms = parseDuration(text) ?? 0;
  if (ms >= 1 && ms <= longestRunDays * unitMs.days) return ms;
  throw new InvalidArgumentError(
    `Give a time from 1ms to ${longestRunDays}d with its unit, such as 500ms, 30s, 15m or 1h.`,
  );
}

export function shard(text: string): { current: number; total: number } {
  const [current = 0, total = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (current < 1 || current > total) throw new InvalidArgumentError('Write it as I/N, with I from 1 to N.');
  return { current, total };
}

function pair(text: string, form: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError(`Write it as ${form}.`);
  return [text.slice(0, at), text.slice(at + 1)];
}

export function withMappingOption(command: Command): Command {
  return command.option('--mapping <file>', "a minified build's mapping.txt, for readable stacks and class names");
}

export function withKeystoreOption(command: Command): Command {
  return command.option(
    '--keystore <file>',
    'sign with this key; its password is read from BACKCOURT_KEYSTORE_PASSWORD',
  );
}

export function withContractOption(command: Command, what = 'all traffic is'): Command {
  return command.option('--contract <file>', `an OpenAPI file that ${what} checked against`, (file) => {
    // An unset variable in a script must not switch the check off.
    if (file === '') throw new InvalidArgumentError('Name a file.');
    return file;
  });
}

export function withDeviceOptions(command: Command): Command {
  return withKeystoreOption(withMappingOption(command))
    .option('--fixtures <path>', 'a fixture file or folder; may be repeated', collect)
    .option('--http2', 'offer HTTP/2 to clients that connect over TLS')
    .option('--no-http2', 'speak only HTTP/1.1, whatever the config says')
    .option(
      '--device <device>',
      'embedded (the default), an adb serial, an AVD, or the URL of Appium or a Grid',
      collect,
    )
    .option('--isolate', 'keep an adb device in airplane mode, so that the app can reach only the mock')
    .option('--replace-app', "remove a phone's copy of the app, and its data, if another key signed it")
    .option('--advertise <host[:port]>', 'the address at which a remote device reaches this machine');
}

export function journeyOptions(command: Command): Command {
  return withContractOption(stepOptions(command.argument('<apk>'))).option(
    '--refresh-route <route>',
    "the app's token refresh call, such as 'POST /session/renew'",
  );
}

/** All kinds of step go into one list, since their order on the command line is their order in time. */
export function stepOptions(command: Command): Command {
  const steps: JourneyStep[] = [];
  const add = (step: JourneyStep): void => void steps.push(step);
  withDeviceOptions(command.setOptionValue('steps', steps))
    .option('--tap <id>', 'tap the view with this id, test tag, content description or text', (target) =>
      add({ type: 'tap', target }),
    )
    .option('--type <id=text>', 'type into the field with this id, test tag or label', (value) => {
      const [target, text] = pair(value, 'ID=TEXT');
      add({ type: 'type', target, text });
    })
    .option('--wait <ms>', 'let real time pass, for a timer in the app', (ms) =>
      add({ type: 'wait', ms: wholeNumber(0)(ms) }),
    )
    .option('--run-for <time>', "run the app's timers forward with no waiting, such as 30s or 15m", (text) =>
      add({ type: 'run-for', ms: duration(text) }),
    );
  return launchOptions(command);
}

export function launchOptions(command: Command): Command {
  return command
    .option('--extra <key=value>', 'a text extra for the launch; may be repeated', (value, earlier?: object) => ({
      ...earlier,
      ...Object.fromEntries([pair(value, 'KEY=VALUE')]),
    }))
    .option('--deep-link <url>', 'launch by opening this URL');
}
