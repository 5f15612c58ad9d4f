import { check } from '../../../../common/check.js';
import { either, fields, limited, matching, number, oneOf, whole } from '../../../../common/shape.js';
import type { Fields, Optional } from '../../../../common/shape.js';
import type { EmbeddedDevice } from '../../embedded/device.js';

/** What a command needs of the driver. */
export interface CommandContext {
  device: EmbeddedDevice;
  appPackage?: string;
  ui(method: 'GET' | 'POST', route: string, body?: object): Promise<unknown>;
  assertFeatureEnabled(name: string): void;
}

/** A `mobile:` command, with the arguments and the result that it has in UiAutomator2. */
export interface MobileCommand {
  /** The arguments that it takes. */
  takes: string[];
  /** UiAutomator2's other arguments, which are refused unless they are false. */
  lacks: string[];
  run(driver: CommandContext, title: string, args: object): unknown;
}

export function command<R extends Fields = Record<never, never>, O extends Fields = Record<never, never>>(
  { required, optional, lacks = [] }: { required?: R; optional?: O; lacks?: string[] },
  run: (driver: CommandContext, args: Required<Optional<R>> & Optional<O>) => unknown,
): MobileCommand {
  const shape = fields(required ?? ({} as R), optional);
  return {
    takes: Object.keys({ ...required, ...optional }),
    lacks,
    run: (driver, title, args) => run(driver, check(title, shape, args) as Required<Optional<R>> & Optional<O>),
  };
}

/** UiAutomator2 takes a number in quotes too. */
export const numeric = limited(either(number(), matching(/^-?\d+(\.\d+)?$/, 'a number')), 'a number');

/** The device has one user. */
export const user = limited(either(whole(0, 0), oneOf('0', 'current', 'all')), '0 or "current"');
