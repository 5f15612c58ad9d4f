import { readFile, rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import { isSound } from '../../../common/cache/checksums.js';
import { authorityFile, debugKeyFile, isSoundAuthority, isSoundDebugKey } from '../../../common/cache/keys.js';
import { entriesAt } from '../../../common/cache/prune.js';

const any = /./;
const checked = /\.checked$/;
const checksumBytes = 8;

type Test = (file: string) => Promise<boolean>;

const listHolds: Test = (list) => isSound(list, { thorough: true });
const content =
  (test: (bytes: Buffer, name: string) => boolean): Test =>
  // A file that another run has just pruned is not damaged.
  (file) =>
    readFile(file).then(
      (bytes) => test(bytes, basename(file)),
      () => true,
    );

/** The weaver and the device end each of their files in a checksum of its name and the rest. */
function endsInChecksum(bytes: Buffer, name: string): boolean {
  const end = bytes.length - checksumBytes;
  return end > 0 && bytes.readBigUInt64BE(end) === BigInt(crc32(bytes.subarray(0, end), crc32(name)));
}

const tests: [path: (string | RegExp)[], isWhole: Test][] = [
  [['runtime', /^android-/, 'checksums'], listHolds],
  [['runtime', /^(builds|archives)$/, /^[\da-f]+$/, 'checksums'], listHolds],
  [['workers', any, 'checksums'], listHolds],
  [['woven', any, any, /\.checksums$/], listHolds],
  [['woven', any, 'dex', checked], content(endsInChecksum)],
  [['translated', any, checked], content(endsInChecksum)],
  [[authorityFile], content(isSoundAuthority)],
  [[debugKeyFile], content(isSoundDebugKey)],
];

/** Reads the whole cache, and returns what is damaged. It removes those files, or their checksums, so that they are made again. */
export async function discardDamage(): Promise<string[]> {
  const damaged: string[] = [];
  for (const [path, isWhole] of tests) {
    for (const file of entriesAt(path)) if (!(await isWhole(file))) damaged.push(file);
  }
  for (const file of damaged) await rm(file, { force: true });
  return damaged.map((file) => file.replace(/.checksums$/, ''));
}
