// Which source may import which. docs/architecture.md explains the layers.

/** The only server modules that the harness may import. There are to be no more than eight. */
const doors = ['index', 'serve', 'match/route', 'reply/failures', 'fixtures/index', 'record/index'];

/** The folders of each part, and the others in that part that they may import. Loose files and commands/ are on top. */
const layers = {
  server: {
    model: [],
    match: ['model'],
    reply: ['model', 'match'],
    journal: ['model', 'match'],
    stubs: ['model', 'match', 'reply'],
    tokens: ['model', 'match', 'stubs'],
    wire: ['model', 'reply', 'journal', 'stubs'],
    fixtures: ['model', 'match', 'reply', 'stubs', 'tokens', 'wire'],
    record: ['model', 'match', 'reply', 'fixtures', 'server.ts'],
    admin: ['model', 'match', 'reply', 'journal', 'stubs', 'wire', 'fixtures', 'core.ts', 'server.ts'],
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
    wdio: ['trace', 'report', 'devices', 'session'],
  },
};

/** This is the entry `backcourt/nock`, which runs a whole server behind nock. */
const nockEntry = 'server/fixtures/nock/intercept.ts';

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
      { path: '^harness/' },
      { path: '^server/', pathNot: `^server/(${doors.join('|')}).ts$` },
    ),
    forbid('trace-is-pure', { path: '^harness/trace/' }, { path: '^server/', dependencyTypesNot: ['type-only'] }),
    ...layerRules,
  ],
  // A type import counts, since a reader has to follow it too.
  options: { tsPreCompilationDeps: true, includeOnly: '^(common|server|harness)/' },
};
