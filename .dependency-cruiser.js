// Which source may import which. docs/architecture.md explains the layers.

/** The only server modules that the harness may import. There are to be no more than eight. */
const doors = ['index', 'serve', 'match/route', 'reply/failures', 'fixtures/index', 'record/index'];

/** Each folder of the harness, and the others that it may import. */
const harness = {
  trace: [],
  instrument: [],
  report: ['trace'],
  devices: ['instrument'],
  session: ['trace', 'instrument', 'devices'],
  journey: ['trace', 'devices', 'session'],
  wdio: ['trace', 'report', 'devices', 'session'],
};

const serverCore = '^server/(model|match|stubs|reply|journal|tokens|wire)/';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-circles', {}, { circular: true }),
    forbid('common-stands-alone', { path: '^common/' }, { path: '^(server|harness)/' }),
    forbid('server-knows-no-harness', { path: '^server/' }, { path: '^harness/' }),
    forbid('formats-are-handed-in', { path: serverCore }, { path: '^server/', pathNot: serverCore }),
    forbid(
      'server-by-its-doors',
      { path: '^harness/' },
      { path: '^server/', pathNot: `^server/(${doors.join('|')})[.]ts$` },
    ),
    forbid('trace-is-pure', { path: '^harness/trace/' }, { path: '^server/', dependencyTypesNot: ['type-only'] }),
    ...Object.entries(harness).map(([folder, below]) =>
      forbid(
        `layer-of-${folder}`,
        { path: `^harness/${folder}/` },
        { path: '^harness/', pathNot: `^harness/(${[folder, ...below].join('|')})/` },
      ),
    ),
  ],
  // A type import counts, since a reader has to follow it too.
  options: { tsPreCompilationDeps: true, includeOnly: '^(common|server|harness)/' },
};
