import { existsSync, readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { freeName } from '../../../common/files.js';
import { writeFixture } from '../../../server/fixtures/index.js';
import { record, stubsFrom, type Redactor } from '../../../server/record/index.js';
import type { JourneyResult } from '../../journey/journey.js';
import { journeyOfSteps } from '../../journey/steps.js';
import type { LaunchOptions } from '../../session/intent.js';
import type { Session } from '../../session/session.js';
import { claimsOf } from './first-spec.js';
import { Placeholders } from './placeholders.js';
import { redactedActions, type Actions } from './redaction.js';
import { writeStarter } from './starter.js';

export interface Sources {
  /** Where the new fixtures go. */
  folder: string;
  /** Fixtures of any format, from outside that folder, that hold real replies. */
  foreign: string[];
  /** Hosts to fetch real replies from. */
  record: string[];
}

export interface Exploration {
  /** Two runs on the final fixtures. What they share is safe to assert. */
  runs: [JourneyResult, JourneyResult];
  /** How the first of them was launched. */
  launch: LaunchOptions;
  /** Set when the app does not work with stand-ins for the secrets that it was given. */
  keepsSecrets?: boolean;
  files: string[];
  placeholders: number;
}

/** A reply may lead to new requests, and a guess may need two more. */
const maxRounds = 8;

/** Launches the app until every request that it makes has a reply, and writes those replies as fixtures. */
export async function explore(
  session: Session,
  given: Actions,
  sources: Sources,
  redactor: Redactor,
): Promise<Exploration> {
  const { server } = session;
  const files: string[] = [];
  // Known from the start, a secret that the app is given is also kept out of a made-up reply's path.
  redactedActions(given, redactor);
  const run = async (
    paths: string[],
    madeUp?: Placeholders,
    { launch, steps } = given,
    rehearsal?: JourneyResult,
  ): Promise<JourneyResult> => {
    await session.reset();
    if (paths.length > 0) await server.load(...paths);
    for (const { request, reply } of madeUp?.stubs() ?? []) server.stub(request, reply);
    const result = await journeyOfSteps(launch, steps).run(session, rehearsal);
    redactor.learn(result.timeline.exchanges);
    return result;
  };

  const { foreign } = sources;
  const own = existsSync(sources.folder) && readdirSync(sources.folder).length > 0 ? [sources.folder] : [];
  if (foreign.length > 0 || sources.record.length > 0) {
    const recorder =
      sources.record.length > 0
        ? await record(server, { upstreams: sources.record, out: sources.folder, missing: true })
        : undefined;
    try {
      const { timeline } = await run([...own, ...foreign]);
      const answered = timeline.exchanges.filter(({ stub }) => stub !== 'recorder');
      const stubs = foreign.length > 0 ? await stubsFrom(answered) : [];
      if (stubs.length > 0)
        files.push(await writeFixture(sources.folder, freeName(sources.folder, 'app', '.yaml'), { stubs }));
    } finally {
      files.push(...((await recorder?.stop())?.files ?? []));
    }
  }

  const real = own.length > 0 || files.length > 0 ? [sources.folder] : [];
  const placeholders = new Placeholders(redactor);
  let last = await run(real);
  for (let round = 1; round < maxRounds && placeholders.revise(last.timeline); round++)
    last = await run(real, placeholders);

  const stubs = placeholders.stubs();
  if (stubs.length > 0 || real.length === 0) {
    files.push(await writeStarter(sources.folder, stubs));
  }
  const runs: Exploration['runs'] = [last, await run([sources.folder])];
  const found = { runs, launch: given.launch, files, placeholders: stubs.length };
  const redacted = redactedActions(given, redactor);
  if (isDeepStrictEqual(redacted, given)) return found;

  // The fixtures take any value for a secret, but the app itself may not.
  const tried = await run([sources.folder], undefined, redacted, last);
  const claims = (first: JourneyResult): string[] => claimsOf([first, runs[1]], redactor).sort();
  if (tried.done.length < last.done.length || !isDeepStrictEqual(claims(tried), claims(last)))
    return { ...found, keepsSecrets: true };
  return { ...found, runs: [tried, runs[1]], launch: redacted.launch };
}
