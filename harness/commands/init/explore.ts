import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { isInside } from '../../../common/files.js';
import { writeFixture } from '../../../server/fixtures/index.js';
import { record, stubsFrom } from '../../../server/record/index.js';
import type { Journey, JourneyResult } from '../../journey/journey.js';
import type { Session } from '../../session/session.js';
import { Placeholders } from './placeholders.js';
import { freeName } from './project.js';

export interface Sources {
  /** Where the new fixtures go. */
  folder: string;
  /** Fixtures of any format that hold real replies. */
  fixtures: string[];
  /** Hosts to fetch real replies from. */
  record: string[];
}

export interface Exploration {
  /** Two runs on the final fixtures. What they share is safe to assert. */
  runs: [JourneyResult, JourneyResult];
  files: string[];
  placeholders: number;
}

/** A reply may lead to new requests, and a guess may need two more. */
const maxRounds = 8;

/** Launches the app until every request that it makes has a reply, and writes those replies as fixtures. */
export async function explore(session: Session, journey: Journey, sources: Sources): Promise<Exploration> {
  const { server } = session;
  const files: string[] = [];
  const run = async (paths: string[], madeUp?: Placeholders): Promise<JourneyResult> => {
    await session.reset();
    if (paths.length > 0) await server.load(...paths);
    for (const { request, reply } of madeUp?.stubs() ?? []) server.stub(request, reply);
    return journey.run(session);
  };

  const foreign = sources.fixtures.filter((path) => !isInside(resolve(sources.folder), resolve(path)));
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
  const placeholders = new Placeholders();
  let last = await run(real);
  for (let round = 1; round < maxRounds && placeholders.revise(last.timeline); round++)
    last = await run(real, placeholders);

  const stubs = placeholders.stubs();
  if (stubs.length > 0 || real.length === 0) {
    const comment = 'These replies are made up. Put real ones in their place, or get some with: backcourt record HOST';
    files.push(
      await writeFixture(sources.folder, freeName(sources.folder, 'starter', '.yaml'), { stubs }, { comment }),
    );
  }
  return { runs: [last, await run([sources.folder])], files, placeholders: stubs.length };
}
