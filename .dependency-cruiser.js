// Which source may import which. docs/architecture.md explains the layers.

/** The only server modules that the harness may import. There are to be no more than eight. */
const doors = [
  'index',
  'serve',
  'page-host',
  'match/route',
  'reply/failures',
  'fixtures/index',
  'record/index',
  'contract/index',
];

/** The folders of each part, and the others in that part that they may import. Loose files and commands/ are on top. */
const layers = {
  server: {
    model: [],
    match: ['model'],
    reply: ['model', 'match'],
    journal: ['model', 'match'],
    stubs: ['model', 'match', 'reply'],
    tokens: ['model', 'match', 'stubs'],
    streams: ['model', 'match', 'reply', 'journal'],
    wire: ['model', 'reply', 'journal', 'stubs', 'streams'],
    fixtures: ['model', 'match', 'reply', 'stubs', 'tokens', 'wire'],
    contract: ['model', 'match', 'reply', 'stubs', 'fixtures'],
    record: ['model', 'match', 'reply', 'fixtures', 'server.ts'],
    admin: ['model', 'match', 'reply', 'journal', 'stubs', 'streams', 'wire', 'fixtures', 'core.ts', 'server.ts'],
    dashboard: ['model', 'match', 'reply', 'stubs', 'fixtures', 'admin', 'core.ts', 'server.ts'],
  },
  harness: {
    trace: [],
    mapping: ['trace'],
    instrument: ['trace', 'mapping'],
    report: ['trace', 'mapping'],
    devices: ['instrument'],
    session: ['trace', 'mapping', 'instrument', 'devices'],
    journey: ['trace', 'devices', 'session'],
    open: ['trace', 'report', 'devices', 'session', 'journey', 'wdio/matchers'],
    wdio: ['trace', 'report', 'devices', 'session', 'journey', 'open'],
  },
};

/** This is the entry `backcourt/nock`, which runs a whole server behind nock. */
const nockEntry = 'server/fixtures/nock/intercept.ts';

/** The page of `backcourt open` is the dashboard's with more parts. */
const openPage = '^harness/open/browser/';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const layerRules = Object.entries(layers).flatMap(([part, folders]) =>
  Object.entries(folders).map(([folder, below]) => {
    const allowed = `^${part}/(${[folder, ...below].join('|')})(/|$)`;
    return forbid(
      `layer-of-${folder}`,
      { path: `^${part}/${folder}/`, pathNot: nockEntry },
      { path: `^${part}/`, pathNot: allowed },
    );
  }),
);

export default {
  forbidden: [
    forbid('no-circles', {}, { circular: true }),
    forbid('common-stands-alone', { path: '^common/' }, { path: '^(server|harness)/' }),
    forbid('server-knows-no-harness', { path: '^server/' }, { path: '^harness/' }),
    forbid(
      'server-by-its-doors',
      { path: '^harness/', pathNot: openPage },
      { path: '^server/', pathNot: `^server/(${doors.join('|')}).ts$` },
    ),
    forbid('open-grows-the-dashboard', { path: openPage }, { path: '^server/', pathNot: '^server/dashboard/browser/' }),
    forbid('trace-is-pure', { path: '^harness/trace/' }, { path: '^server/', dependencyTypesNot: ['type-only'] }),
    ...layerRules,
  ],
  // A type import counts, since a reader has to follow it too.
  options: { tsPreCompilationDeps: true, includeOnly: '^(common|server|harness)/' },
};
