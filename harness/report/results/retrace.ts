import { InputError } from '../../../common/errors.js';
import { retraceEvent } from '../../mapping/events.js';
import type { MappingFile } from '../../mapping/file.js';
import { retraceLines, retraceText } from '../../mapping/text.js';
import type { StoredTest } from './format.js';

/** Unlike a damaged file, this stops the report. */
export class OtherBuildError extends InputError {}

/** A saved test with the names of the source. One that had a mapping when it ran has them already. */
export function retraceTest(mapping: MappingFile, test: StoredTest): StoredTest {
  const { recording, error, findings, log } = test;
  const { mapIds = [], isRetraced } = recording.build ?? {};
  if (mapping.contradicts(mapIds)) {
    throw new OtherBuildError(
      `${mapping.path}: it is the mapping of another build. Its id is ${mapping.id}, and "${test.title}" ran on ${mapIds.join(' and ')}. Give the mapping.txt of the APK that was tested.`,
    );
  }
  if (isRetraced) return test;
  const text = (value: string): string => retraceText(mapping, value);
  return {
    ...test,
    recording: { ...recording, events: recording.events.map((event) => retraceEvent(mapping, event)) },
    error: error && {
      message: text(error.message),
      stack: error.stack && text(error.stack),
      explanation: error.explanation && { ...error.explanation, summary: text(error.explanation.summary) },
    },
    findings: findings?.map((finding) => ({ ...finding, message: text(finding.message) })),
    log: log && retraceLines(mapping, log),
  };
}
