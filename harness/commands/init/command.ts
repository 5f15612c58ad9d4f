import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { freeName, isInside, portablePath } from '../../../common/files.js';
import { plural } from '../../../common/text.js';
import { checkFixtures } from '../../../server/fixtures/index.js';
import { compileRoute } from '../../../server/match/route.js';
import { newRedactor } from '../../../server/record/index.js';
import { describeFinding } from '../../report/text.js';
import { findFindings } from '../../trace/findings.js';
import { withSession } from '../devices.js';
import { explainNoRequests } from '../no-requests.js';
import { launchOf, type JourneyOptions } from '../options.js';
import { explore } from './explore.js';
import { firstSpec } from './first-spec.js';
import { addScript, readManifest, writeConfig, writeNew } from './project.js';
import { requireNoStarter } from './starter.js';

const fixtureFolder = 'fixtures';

export async function run(apk: string, options: JourneyOptions & { record?: string[] }): Promise<number> {
  const { refreshRoute, fixtures = [], record = [], contract, keystore, mapping, http2 = true } = options;
  await checkFixtures(fixtures);
  const foreign = fixtures.filter((path) => !isInside(resolve(fixtureFolder), resolve(path)));
  if (foreign.length > 0 || record.length > 0) await requireNoStarter(fixtureFolder);
  const manifest = await readManifest();
  // Another suite's specs may be in the usual place, and must not be swept into ours.
  const specFolder = existsSync(join('test', 'specs')) ? `test/${freeName('test', 'network', '')}` : 'test/specs';

  const actions = { launch: launchOf(options), steps: options.steps ?? [] };
  const redactor = await newRedactor();
  const { runs, launch, keepsSecrets, files, placeholders, app } = await withSession(
    { ...options, app: apk, fixtures: [], http2 },
    async (session) => {
      const { app } = session.device;
      console.error(`Launching ${app.packageName}`);
      const sources = { folder: fixtureFolder, foreign, record };
      return { app, ...(await explore(session, actions, sources, redactor)) };
    },
  );
  const { timeline, notIdle } = runs[1];
  const findings = findFindings(timeline, { refreshRoute }, compileRoute);

  const settings = {
    app: portablePath(apk),
    fixtures: fixtureFolder,
    contract: contract && portablePath(contract),
    http2,
    keystore: keystore && portablePath(keystore),
    mapping: mapping && portablePath(mapping),
  };
  const config = await writeConfig({ ...settings, findings: refreshRoute ? { refreshRoute } : undefined }, specFolder);
  const spec = await writeNew(join(specFolder, 'launch.spec.ts'), firstSpec(app.packageName, launch, runs, redactor));
  const command = await addScript(manifest, config);

  console.log([config, ...files, spec].map((file) => `Wrote ${portablePath(file)}`).join('\n'));
  const madeUp =
    placeholders > 0
      ? ` ${plural(placeholders, 'reply is', 'replies are')} made up, so the spec may claim an error screen. Put real ones in ${fixtureFolder}/ and update the spec.`
      : '';
  const none = timeline.requests.length === 0 ? ` ${explainNoRequests(app)}` : '';
  console.log(`The app made ${plural(timeline.requests.length, 'request')}.${madeUp}${none}`);
  if (keepsSecrets)
    console.log(
      `${portablePath(spec)} holds a secret that you gave, as the app takes no other. See to it before you commit.`,
    );
  for (const finding of findings) console.log(`\n${describeFinding(finding)}`);
  if (notIdle ?? findings.some(({ level }) => level === 'fail')) {
    console.log(`\n${notIdle ? `${notIdle}\n` : ''}The spec will fail until that is put right. Then run: ${command}`);
    return 1;
  }
  console.log(`Next: ${command}`);
  return 0;
}
