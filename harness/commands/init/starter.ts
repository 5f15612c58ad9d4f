// The file of made-up replies.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../common/errors.js';
import { freeName, portablePath } from '../../../common/files.js';
import { checkFixtures, stubCount, writeFixture } from '../../../server/fixtures/index.js';
import type { Match, Reply } from '../../../server/index.js';

const mark = 'These replies are made up.';
const comment = `${mark} Put real ones in their place, or delete this file and get some with: backcourt record HOST`;

export function writeStarter(folder: string, stubs: { request: Match; reply: Reply }[]): Promise<string> {
  return writeFixture(folder, freeName(folder, 'starter', '.yaml'), { stubs }, { comment });
}

/** The folder's own stubs answer ahead of a recording, so a made-up reply would be written down as the real one. */
export async function requireNoStarter(folder: string): Promise<void> {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^starter(-\d+)?\.yaml$/.test(name)) : [];
  for (const file of names.map((name) => join(folder, name))) {
    if (!readFileSync(file, 'utf8').startsWith(`# ${mark}`)) continue;
    if (stubCount((await checkFixtures([file])).fixtures) === 0) continue;
    throw new InputError(
      `${portablePath(file)}: its made-up replies would answer in place of the real ones. Delete it, with the config and the spec that init wrote, and run this again. If its replies are real by now, delete only its first line.`,
    );
  }
}
