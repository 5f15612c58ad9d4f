import { openPage } from '../open/host.js';
import { withSession } from './devices.js';
import { launchOf, type JourneyOptions } from './options.js';
import { optionsForSpecs } from './test/plan.js';

interface OpenOptions extends JourneyOptions {
  config?: string;
  browser: boolean;
}

/** The flags that were given here, for `backcourt test`. */
function testFlags(app: string | undefined, options: OpenOptions): string[] {
  const { config, fixtures, contract, mapping, keystore, device, advertise, http2, isolate } = options;
  const valued = Object.entries({ app, config, fixtures, contract, mapping, keystore, device, advertise });
  return [
    ...valued.flatMap(([name, values]) => [values ?? []].flat().flatMap((value) => [`--${name}`, value])),
    ...(http2 === undefined ? [] : [http2 ? '--http2' : '--no-http2']),
    ...(isolate ? ['--isolate'] : []),
  ];
}

export async function run(app: string | undefined, options: OpenOptions): Promise<number> {
  // The saved spec will run under the project's config, so it is recorded under that too.
  const settings = await optionsForSpecs({ ...options, app });
  const written = launchOf(options);
  const given = { ...written, extras: { ...settings.extras, ...written.extras } };
  return withSession({ ...settings, workers: 1 }, async (session, undo) => {
    const page = await openPage(session, {
      browser: options.browser,
      findings: settings.findings,
      launch: { given, written },
      test: { flags: testFlags(app, options), canRunNow: session.device.access.kind === 'embedded' },
    });
    console.error('Press Ctrl+C to finish.');
    undo.add(page.close);
    await page.ended;
    return 0;
  });
}
