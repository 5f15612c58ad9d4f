import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { InputError } from '../../errors.js';
import type { Fixture } from '../../fixtures/format.js';
import { validate } from '../../fixtures/issues.js';
import { FixtureError, startOf, type Problem } from '../../fixtures/problem.js';
import { matchSchema } from '../../fixtures/schema.js';
import { isRules } from '../../match/value.js';
import { findPayload } from '../../reply/payload.js';
import type { Match, MatchRules, Reply, StubDefinition } from '../../types.js';
import { defined } from '../field.js';
import { isPlainPath } from '../recorded.js';
import { mappingOf } from '../wiremock/mapping.js';
import { prettyJson } from './payload.js';
import { filesIn, writeFolder } from './staging.js';
import { FixtureWriter } from './writer.js';

export interface ImportOptions {
  out: string;
  /** Of a recording, only the requests to these hosts are kept. */
  host?: string[];
  keepCookies?: boolean;
  force?: boolean;
}

type Warn = (problem: Problem) => void;

interface Source {
  fixture: Fixture;
  index: number;
  stub: StubDefinition;
}

/** Keeps each file quick to open and to parse. */
const stubsPerFile = 200;

/** Writes other tools' fixtures as native ones that answer the same. Nothing is written unless all of it can be. */
export async function importFixtures(
  fixtures: Fixture[],
  options: ImportOptions,
  warn: Warn,
): Promise<{ stubs: number; files: number }> {
  for (const { file } of fixtures.filter(({ format }) => !format)) {
    warn({
      ...startOf(file),
      severity: 'warning',
      message: 'This is a native fixture already, so it is not imported.',
    });
  }
  const all = fixtures.flatMap((fixture) =>
    fixture.format ? fixture.stubs.map((stub, index) => ({ fixture, index, stub })) : [],
  );
  if (all.length === 0)
    throw new InputError('There is nothing to import: no WireMock mapping, HAR entry or nock definition was found.');
  const sources = ofHosts(all, options.host);
  for (const { fixture, index, stub } of sources) {
    const [issue] = validate(matchSchema, stub.request).issues;
    if (issue) throw FixtureError.at(fixture.locate(['stubs', index, 'request']), issue.message);
  }
  const files = intoFiles(sources);
  const stripped = new Set<Fixture>();
  await writeFolder(options.out, Boolean(options.force), async (draft) => {
    const writer = new FixtureWriter(draft);
    await copyChosenAtRunTime(sources, writer);
    for (const { name, members } of files) {
      const stubs: StubDefinition[] = [];
      for (const source of members) {
        const replies: Reply[] = [];
        for (const given of repliesOf(source.stub)) {
          const reply = source.fixture.format === 'har' && !options.keepCookies ? withoutCookies(given) : given;
          if (reply !== given) stripped.add(source.fixture);
          replies.push(await withOwnPayload(reply, source.fixture, writer));
        }
        stubs.push({ ...tidyStub(source.stub), reply: replies });
      }
      await writer.write(name, { precedence: 'newest', stubs });
    }
  });
  for (const { file } of stripped) {
    warn({
      ...startOf(file),
      severity: 'warning',
      message: 'Its Set-Cookie headers are left out. To keep them, add --keep-cookies.',
    });
  }
  return { stubs: sources.length, files: files.length };
}

const repliesOf = ({ reply }: StubDefinition): Reply[] => [reply as Reply | Reply[]].flat();

function ofHosts(sources: Source[], hosts: string[] | undefined): Source[] {
  if (!hosts) return sources;
  const siteOf = ({ stub }: Source): string | undefined => (stub.request as MatchRules).site;
  const fits = (site: string, host: string): boolean => [site, site.replace(/:\d+$/, '')].includes(host.toLowerCase());
  const sites = [...new Set(sources.flatMap((source) => siteOf(source) ?? []))];
  const unknown = hosts.find((host) => !sites.some((site) => fits(site, host)));
  if (unknown !== undefined)
    throw new InputError(`No request went to ${unknown}. The hosts are: ${sites.join(', ') || 'none'}.`);
  return sources.filter((source) => hosts.some((host) => fits(siteOf(source) ?? host.toLowerCase(), host)));
}

/** A file for each recording and each folder of mappings. They are numbered, because a later file wins a tie. */
function intoFiles(sources: Source[]): { name: string; members: Source[] }[] {
  const files: { origin: string; members: Source[] }[] = [];
  for (const source of sources) {
    const { format, file } = source.fixture;
    const origin = format === 'wiremock' ? dirname(file) : file;
    const last = files.at(-1);
    if (last?.origin === origin && last.members.length < stubsPerFile) last.members.push(source);
    else files.push({ origin, members: [source] });
  }
  return files.map(({ origin, members }, index) => {
    const stem = basename(origin) === 'mappings' ? basename(dirname(origin)) : parse(origin).name;
    const number = String(index + 1).padStart(String(files.length).length, '0');
    return { name: files.length > 1 ? `${number}-${stem}` : stem, members };
  });
}

/** Uses the short forms where they mean the same, and drops the names and ids that nobody chose. */
function tidyStub(stub: StubDefinition): StubDefinition {
  const { method, path, ...rest } = stub.request as MatchRules;
  const exact = typeof path === 'object' && isRules(path) ? path.equals : undefined;
  const isRoute = typeof exact === 'string' && isPlainPath(exact) && !exact.includes('%') && !Array.isArray(method);
  const rules: MatchRules = isRoute
    ? { route: `${method ?? ''} ${exact}`.trim(), ...rest }
    : defined({ method, path, ...rest });
  const request: Match = rules.route !== undefined && Object.keys(rules).length === 1 ? rules.route : rules;
  const speaksForItself = (isRoute || typeof rest.url === 'string') && !mappingOf.get(stub)?.name;
  return { ...stub, id: undefined, name: speaksForItself ? undefined : stub.name, request };
}

function withoutCookies(reply: Reply): Reply {
  const lines = Object.entries(reply.headers ?? {});
  const kept = lines.filter(([name]) => !/^(set-cookie2?|authorization)$/i.test(name));
  return kept.length === lines.length ? reply : { ...reply, headers: Object.fromEntries(kept) };
}

const isChosenAtRunTime = ({ template, fixture }: Reply): boolean => Boolean(template && fixture?.includes('{{'));

/** A templated file name can lead to any file under `__files`, so all of them are copied, under their own names. */
async function copyChosenAtRunTime(sources: Source[], writer: FixtureWriter): Promise<void> {
  const needed = sources.filter(({ stub }) => repliesOf(stub).some(isChosenAtRunTime));
  for (const root of new Set(needed.flatMap(({ fixture }) => fixture.folders.map(({ root }) => root)))) {
    for (const name of existsSync(root) ? filesIn(root) : []) {
      if (await writer.payloadAt(name, readFileSync(join(root, name)))) continue;
      throw new InputError(`Two of the roots have different files named __files/${name}. Import them one at a time.`);
    }
  }
}

async function withOwnPayload(reply: Reply, { folders }: Fixture, writer: FixtureWriter): Promise<Reply> {
  if (reply.fixture === undefined || isChosenAtRunTime(reply)) return reply;
  let path: string;
  try {
    ({ path } = findPayload(reply.fixture, folders));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The loader has warned of it, and the source answers 500 too.
    return { status: 500, text: `The body file ${reply.fixture} was missing when this stub was imported.\n` };
  }
  const bytes = readFileSync(path);
  const pretty = prettyJson(bytes);
  return { ...reply, fixture: await writer.payload(reply.fixture, pretty ?? bytes), minify: pretty ? true : undefined };
}
