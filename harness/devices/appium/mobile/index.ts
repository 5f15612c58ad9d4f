import { errors } from 'appium/driver.js';
import { InputError } from '../../../../common/errors.js';
import { isFields } from '../../../../common/show.js';
import { likelyWord } from '../../../../common/spelling.js';
import { elementKey } from '../../driver.js';
import { needsBrowser, needsRealDevice, refusalOf } from '../refusals.js';
import { appCommands } from './apps.js';
import type { CommandContext, MobileCommand } from './command.js';
import { inputCommands } from './input.js';
import { systemCommands } from './system.js';

export const mobileCommands: Record<string, MobileCommand> = { ...appCommands, ...inputCommands, ...systemCommands };

export async function runMobile(driver: CommandContext, script: string, given: unknown): Promise<unknown> {
  const name = /^mobile:\s*(.*)$/.exec(script.trim())?.[1];
  if (name === undefined) throw needsBrowser('JavaScript');
  const title = `mobile: ${name}`;
  const command = Object.hasOwn(mobileCommands, name) ? mobileCommands[name] : undefined;
  if (!command) {
    const known = Object.keys(mobileCommands).join(', ');
    const unknown = `The embedded device has no "${title}", and neither has UiAutomator2. Its mobile: commands are ${known}.`;
    throw refusalOf(name, 'mobile: ') ?? new errors.UnknownMethodError(unknown);
  }
  if (!isFields(given)) throw new errors.InvalidArgumentError(`${title} takes its arguments as one object.`);
  const args = readArguments(given);
  for (const lacking of command.lacks) {
    if (Object.hasOwn(args, lacking) && args[lacking] !== false) throw needsRealDevice(`${lacking} in ${title}`);
    delete args[lacking];
  }
  // UiAutomator2 drops what it does not know, and specs for two platforms count on that. Only a likely slip is refused.
  for (const key of Object.keys(args)) {
    if (!command.takes.includes(key) && !likelyWord(key, command.takes)) delete args[key];
  }
  try {
    return await command.run(driver, title, args);
  } catch (error) {
    throw error instanceof InputError ? new errors.InvalidArgumentError(error.message) : error;
  }
}

/** As in UiAutomator2, null is no value, `element` means `elementId`, and either may be a whole element. */
function readArguments({ element, elementId = element, ...rest }: Record<string, unknown>): Record<string, unknown> {
  const id = isFields(elementId) ? (elementId[elementKey] ?? elementId.ELEMENT ?? elementId) : elementId;
  const entries = Object.entries({ ...rest, elementId: id });
  return Object.fromEntries(entries.filter(([, value]) => value !== null && value !== undefined));
}
