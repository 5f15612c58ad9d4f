import { readFile } from 'node:fs/promises';
import { execa } from 'execa';
import JSZip from 'jszip';
import { toolFile } from './tool.js';

/**
 * From best to worst. With `access`, ART checks some references as the method runs. With `soft` it could not decide,
 * as when a class is missing. An `unlinked` class cannot be loaded, and a `hard` failure is a VerifyError.
 */
const verdicts = ['ok', 'access', 'soft', 'unlinked', 'hard'] as const;
export type Verdict = (typeof verdicts)[number];

export interface ClassVerdict {
  atInstall: Verdict;
  /** By stricter rules: a reference of the wrong type is only a soft failure at install. */
  atFirstUse: Verdict;
  reasons: Set<string>;
}

/** By the descriptor of each class, such as `Lcom/android/volley/Request;`. */
export type Verdicts = Map<string, ClassVerdict>;

export interface Platform {
  /** Android adds Apache's HTTP client for an app that targets API level 27 or lower, or that asks for it. */
  apache: boolean;
}

/** The strictest that this runtime knows. Below 28, a call to a missing class passes in silence. */
const targetSdk = '30';

/** Asks ART about every class of an APK, and rejects if it would not open the code at all. None of that code runs. */
export async function verify(apk: string, { apache }: Platform): Promise<Verdicts> {
  const boot = `${toolFile('boot-core.zip')}:${toolFile('boot-framework.zip')}`;
  const libraries = apache ? [toolFile('apache.zip')] : [];
  const { stdout, stderr } = await execa(toolFile('driver'), [boot, targetSdk, apk, ...libraries]);
  const rows = stdout.split('\n').map((line) => line.split('\t'));
  const rowsOf = (kind: string): string[][] => rows.filter((row) => row[0] === kind).map((row) => row.slice(1));

  // ART only logs a damaged second dex file and carries on, so the files are counted.
  const files = (await JSZip.loadAsync(await readFile(apk))).file(/^classes\d*\.dex$/).length;
  const opened = rowsOf('dex').length;
  if (opened !== files) {
    const why = rowsOf('unreadable')[0] ?? /Zip open failed: .*/.exec(stderr)?.[0] ?? stderr;
    throw new Error(`${apk}: ART opened ${opened} of ${files} dex files. ${String(why)}`);
  }

  const result: Verdicts = new Map();
  for (const [type = '', atInstall, atFirstUse] of rowsOf('class')) {
    // An earlier file has a class of the same name, and Android never loads this one.
    if (atInstall === 'shadowed') continue;
    result.set(type, { atInstall: verdictOf(atInstall), atFirstUse: verdictOf(atFirstUse), reasons: new Set() });
  }
  for (const [type = '', , verdict, reason = ''] of rowsOf('note'))
    result.get(type)?.reasons.add(`${verdict}: ${withoutOffsets(reason)}`);
  return result;
}

function verdictOf(word: string | undefined): Verdict {
  const verdict = verdicts.find((known) => known === word);
  if (!verdict) throw new Error(`The driver printed the unknown verdict "${word}".`);
  return verdict;
}

/** Weaving shifts them. */
const withoutOffsets = (reason: string): string => reason.replace(/\[0x\w+\] ?|(Allocation )?PC: \d+/g, '');

/** One text for each class that was lost or is judged worse, or that is new and rejected. */
export function regressions(before: Verdicts, after: Verdicts): string[] {
  const lost = [...before.keys()].filter((type) => !after.has(type)).map((type) => `${type} is gone`);
  const worse = [...after].flatMap(([type, now]) => {
    const was = before.get(type);
    if (!isWorse(now, was)) return [];
    return [`${type} ${was ? summary(was) : 'new'} -> ${summary(now)}`, ...newReasons(now, was)].join('\n  ');
  });
  return [...lost, ...worse];
}

function isWorse(now: ClassVerdict, was?: ClassVerdict): boolean {
  const stages = ['atInstall', 'atFirstUse'] as const;
  if (!was) return stages.some((stage) => now[stage] === 'hard');
  const declined = stages.filter((stage) => verdicts.indexOf(now[stage]) > verdicts.indexOf(was[stage]));
  // A hook takes the client by its interface, and ART cannot relate two missing types. The call fails with or without it.
  const lacksApache = [...was.reasons].some((reason) =>
    /Unresolved Reference: org\.apache\.http|Lorg\/apache\/http/.test(reason),
  );
  if (lacksApache) return declined.some((stage) => now[stage] !== 'soft');
  // A class with one missing reference keeps its verdict when it gains another.
  return declined.length > 0 || newReasons(now, was).length > 0;
}

const newReasons = (now: ClassVerdict, was?: ClassVerdict): string[] =>
  [...now.reasons].filter((reason) => !was?.reasons.has(reason));

export const summary = ({ atInstall, atFirstUse }: ClassVerdict): string => `${atInstall}/${atFirstUse}`;
