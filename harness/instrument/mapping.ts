import { resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import type { MappingFile } from '../mapping/file.js';
import { retraceText } from '../mapping/text.js';
import type { FoundClient } from './clients.js';

/** Refuses the mapping of another build, whose names would be wrong without looking so. */
export function requireSameBuild(mapping: MappingFile, apk: string, mapIds: string[]): void {
  if (!mapping.contradicts(mapIds)) return;
  throw new InputError(
    `${mapping.path}: it is the mapping of another build. Its id is ${mapping.id}, and ${apk} has ${mapIds.join(' and ')}. Give the mapping.txt that was written with this APK.`,
  );
}

/** What a mapping adds to the description of an app. */
export function applyMapping(
  mapping: MappingFile,
  apk: string,
  { mapIds, clients }: { mapIds: string[]; clients: FoundClient[] },
  warn?: (message: string) => void,
): { mapping: string; clients: FoundClient[] } {
  requireSameBuild(mapping, apk, mapIds);
  if (mapping.id && mapIds.length === 0)
    warn?.(`${apk} has no mark of R8, so ${mapping.path} may be of another build, and its names wrong.`);
  return {
    mapping: resolve(mapping.path),
    clients: clients.map((found) => ({
      ...found,
      place: mapping.originalName(found.place) ?? found.place,
      leftAlone: found.leftAlone && retraceText(mapping, found.leftAlone),
    })),
  };
}
