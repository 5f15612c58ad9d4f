import type { Redactor } from '../../server/record/index.js';
import { importSource, literal } from '../journey/source.js';
import { ofType } from '../trace/events.js';
import type { Finding } from '../trace/findings.js';
import type { Timeline, TimelineRequest } from '../trace/types.js';
import { ChangeSource } from './change-source.js';
import { unansweredPlaces } from './misses.js';
import type { SpecView } from './protocol.js';
import type { RecordedStep, Recording } from './recording.js';

export interface SpecFacts {
  suite: string;
  title: string;
  keepsPauses: boolean;
  /** Lines that go on from where a test has stopped. */
  isFragment: boolean;
  timeline: Timeline;
  findings: Finding[];
  redactor: Redactor;
}

export type WrittenSpec = Pick<SpecView, 'source' | 'steps' | 'notes'> & { variables: Record<string, string> };

const secretReader = [
  'function secret(name: string): string {',
  '  const value = process.env[name];',
  '  if (!value) throw new Error(`Set the environment variable ${name}.`);',
  '  return value;',
  '}',
  '',
];

/** Something has run out with no step to explain it, so the time that the user took matters. */
function hasAgedInPauses({ requests, exchanges }: Timeline, steps: RecordedStep[]): boolean {
  const explains = (step: RecordedStep): boolean =>
    step.type === 'run' || (step.type === 'change' && ['clock', 'expire'].includes(step.change.type));
  // An entry that was never fresh has run out in any run, however quick.
  const wasFresh = ({ events, arrivals }: TimelineRequest): boolean =>
    ofType(events, 'cache').some(({ result, freshForMs = 0 }) => result === 'stored' && freshForMs > 0) ||
    arrivals.some(({ response }) => /max-age=0*[1-9]/i.test(String(response?.headers['cache-control'])));
  const aged = new Set(requests.flatMap(({ cache, url }) => (cache === 'expired' || cache === 'stale' ? url : [])));
  const hasAged =
    requests.some((request) => aged.has(request.url) && wasFresh(request)) ||
    exchanges.some(({ token }) => token?.result === 'expired');
  return hasAged && !steps.some(explains);
}

function waitsForIdle(step: RecordedStep, later: RecordedStep[]): boolean {
  if (step.type !== 'code' && step.type !== 'typing' && step.type !== 'change') return false;
  const next = later.find(({ type }) => type !== 'pause');
  // A form may enable its button only once it has checked what was typed.
  const endsTyping = step.type === 'typing' && next?.type === 'code' && next.wantsIdle === true;
  const when = step.type === 'code' ? step.wantsIdle : endsTyping || 'traffic';
  // A step that the user did not let finish is followed by a pause instead.
  if (!step.ending) return !next && when === true;
  return when === true || (when === 'traffic' && step.ending.hadTraffic);
}

/** The recording as TypeScript. Every text from the app or the user goes through `literal`, and none into a comment. */
export function writeSpec(recording: Recording, facts: SpecFacts): WrittenSpec {
  const { steps } = recording;
  const variables = new Map(recording.secrets().map((text, n) => [text, `APP_PASSWORD${n > 0 ? `_${n + 1}` : ''}`]));
  const made = steps.flatMap((step) => (step.type === 'change' ? step.change : []));
  const changes = new ChangeSource(made);
  const hasAged = hasAgedInPauses(facts.timeline, steps);
  const keepsPauses = facts.keepsPauses || hasAged;

  function linesOf(step: RecordedStep): string[] {
    if (step.type === 'change') return changes.linesOf(step.change);
    if (step.type === 'typing') {
      const variable = variables.get(step.text);
      return [
        `await $(${literal(step.selector)}).setValue(${variable ? `secret('${variable}')` : literal(step.text)});`,
      ];
    }
    if (step.type !== 'pause') return step.lines;
    const seconds = Math.max(0.1, Math.round(step.ms / 100) / 10);
    return step.isNeeded || keepsPauses ? [`await clock.runFor({ seconds: ${seconds} });`] : [];
  }
  const written = steps
    .map((step, index) => ({
      step,
      lines: [...linesOf(step), ...(waitsForIdle(step, steps.slice(index + 1)) ? ['await app.idle();'] : [])],
    }))
    .filter(({ lines }) => lines.length > 0);

  const answers = made.flatMap((change) => (change.type === 'fixture' ? change.match : []));
  const misses = unansweredPlaces(facts.timeline, facts.findings, answers, facts.redactor).map(literal);
  const setUp = [...changes.setUp, ...misses.map((place) => `app.allow('unmatched', ${place}); // It has no fixture.`)];
  const body = [
    ...(setUp.length > 0 ? [...setUp, ''] : []),
    ...written.flatMap(({ step, lines }, index) =>
      step.type !== 'claim' && written[index - 1]?.step.type === 'claim' ? ['', ...lines] : lines,
    ),
  ];
  const file = [
    importSource(body),
    '',
    ...(variables.size > 0 ? secretReader : []),
    `describe(${literal(facts.suite)}, () => {`,
    `  it(${literal(facts.title)}, async () => {`,
    ...body.flatMap((lines) => lines.split('\n')).map((line) => line && `    ${line}`),
    '  });',
    '});',
    '',
  ];
  const source = (facts.isFragment ? [...(variables.size > 0 ? secretReader : []), ...body, ''] : file).join('\n');

  const failing = new Set(
    facts.findings.filter(({ rule, level }) => level === 'fail' && rule !== 'unmatched').map(({ rule }) => rule),
  );
  const notes = [
    failing.size > 0 && `It will fail until what was found is put right: ${[...failing].join(', ')}.`,
    recording.hasOldFixtures &&
      'A fixture has changed since the recording began, so these steps may not pass. Start over.',
    !facts.isFragment &&
      !steps.some(({ type }) => type === 'claim') &&
      'It claims nothing yet. Add a claim about a request or a view.',
    variables.size > 0 &&
      `What you typed as a secret is not in it. Set ${[...variables.values()].join(' and ')} to run it.`,
    body.some((line) => /^(const \w+ = )?backend/.test(line) && recording.holdsSecret(line)) &&
      'A reply or a route that you gave holds that password. See to it before you commit.',
    hasAged && !facts.keepsPauses && 'It keeps your pauses, since a cache entry or a token ran out during them.',
    misses.length > 0 && 'It allows some requests to have no fixture. Answer each, and start over.',
    answers.length > 0 && 'It repeats the 404 that came before a fixture was saved. Start over to record without that.',
  ];
  return {
    source,
    steps: written.map(({ step, lines }) => ({
      id: step.id,
      source: lines.join('\n'),
      isClaim: step.type === 'claim',
    })),
    notes: notes.filter((note) => note !== false),
    variables: Object.fromEntries([...variables].map(([text, name]) => [name, text])),
  };
}
