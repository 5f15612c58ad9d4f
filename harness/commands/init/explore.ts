import { existsSync, readdirSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { writeFixture } from '../../../server/fixtures/index.js';
import type { StubDefinition } from '../../../server/model/types.js';
import { record, stubsFrom } from '../../../server/record/index.js';
import type { Connection } from '../../journey/connect.js';
import { runJourney, type Journey, type JourneyResult } from '../../journey/journey.js';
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
export async function explore(connection: Connection, journey: Journey, sources: Sources): Promise<Exploration> {
  const { session } = connection;
  const { server } = session;
  const files: string[] = [];
  const run = async (paths: string[], stubs: StubDefinition[] = []): Promise<JourneyResult> => {
    await session.reset();
    if (paths.length > 0) await server.load(...paths);
    for (const { request, reply } of stubs) server.stub(request, reply);
    return runJourney(connection, journey);
  };

  const foreign = sources.fixtures.filter(
    (path) => !`${resolve(path)}${sep}`.startsWith(`${resolve(sources.folder)}${sep}`),
  );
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
    last = await run(real, placeholders.stubs());

  const stubs = placeholders.stubs();
  if (stubs.length > 0 || real.length === 0) {
    const comment = 'These replies are made up. Put real ones in their place, or get some with: backcourt record HOST';
    files.push(
      await writeFixture(sources.folder, freeName(sources.folder, 'starter', '.yaml'), { stubs }, { comment }),
    );
  }
  return { runs: [last, await run([sources.folder])], files, placeholders: stubs.length };
}
