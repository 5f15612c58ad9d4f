import { isDeepStrictEqual } from 'node:util';
import { parseDocument } from '../../fixtures/document.js';
import type { Fixture, FixtureFile } from '../../fixtures/format.js';
import type { DataPath, Problem } from '../../fixtures/problem.js';
import { readText } from '../../fixtures/text.js';
import { isRecord } from '../../match/json.js';
import type { MatchRules, Reply } from '../../types.js';
import { Field } from '../field.js';
import { collapsed, groupBy } from '../recorded.js';
import { toRecording } from './definition.js';

interface Run {
  request: MatchRules;
  replies: Reply[];
  path: DataPath;
}

export function loadNock(
  { path: file, expected }: FixtureFile,
  report: (problem: Problem) => void,
): Fixture | undefined {
  const document = parseDocument(file, readText(file));
  const { value } = document;
  if (!Array.isArray(value)) return undefined;
  const isDefinition = (item: unknown): boolean =>
    isRecord(item) && 'scope' in item && ('path' in item || 'method' in item);
  if (!expected && !value.some(isDefinition)) return undefined;

  const root = new Field(value, [], (path, problem) => report({ ...document.locate(path, 'key'), ...problem }));
  const recordings = root.items().flatMap((definition): Run[] => {
    const recording = definition.attempt(toRecording);
    return recording ? [{ request: recording.request, replies: [recording.reply], path: definition.path }] : [];
  });
  // In nock the earliest unused match wins, and here the newest. Only definitions of one path can be rivals.
  const rivals = groupBy(recordings, ({ request }) => JSON.stringify([request.route, request.method, request.path]));
  const runs = rivals.flatMap((group) => joined(group).reverse());
  const stubs = runs.map(({ request, replies }) => {
    const sequence = collapsed(replies);
    const last = sequence.at(-1) as Reply;
    last.times ??= 1;
    return { request, reply: sequence.length > 1 ? sequence : last };
  });
  const locate: Fixture['locate'] = ([, index]) => document.locate(runs[index as number]?.path ?? []);
  return { file, format: 'nock', stubs, precedence: 'newest', folders: [], locate };
}

/** Neighbours with the same request form a sequence. */
function joined(recordings: Run[]): Run[] {
  const runs: Run[] = [];
  for (const recording of recordings) {
    const last = runs.at(-1);
    if (last && isDeepStrictEqual(last.request, recording.request)) last.replies.push(...recording.replies);
    else runs.push(recording);
  }
  return runs;
}
