import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { plural } from '../../../common/text.js';
import { compileRoute } from '../../../server/match/route.js';
import { describeFinding } from '../../report/text.js';
import { findFindings } from '../../trace/findings.js';
import type { JourneyOptions } from '../options.js';
import { checkFixtures } from '../run-specs.js';
import { onStage } from '../stage.js';
import { explore } from './explore.js';
import { firstSpec } from './first-spec.js';
import { addScript, freeName, portablePath, readManifest, writeConfig, writeNew } from './project.js';

const fixtureFolder = 'fixtures';

export async function run(apk: string, options: JourneyOptions & { record?: string[] }): Promise<number> {
  const { steps = [], extra: extras, deepLink, refreshRoute, fixtures = [], record = [], keystore } = options;
  await checkFixtures({ fixtures });
  const manifest = await readManifest();
  // Another suite's specs may be in the usual place, and must not be swept into ours.
  const specFolder = existsSync(join('test', 'specs')) ? `test/${freeName('test', 'network', '')}` : 'test/specs';

  const launch = { extras, deepLink };
  const { runs, files, placeholders, title } = await onStage(
    apk,
    { ...options, fixtures: [] },
    async (connection, { app }) => {
      console.error(`Launching ${app.packageName}`);
      const found = await explore(connection, { launch, steps }, { folder: fixtureFolder, fixtures, record });
      return { ...found, title: app.packageName };
    },
  );
  const { timeline, notIdle } = runs[1];
  const findings = findFindings(timeline, { refreshRoute }, compileRoute);

  const settings = { app: portablePath(apk), fixtures: fixtureFolder, keystore: keystore && portablePath(keystore) };
  const config = await writeConfig({ ...settings, findings: refreshRoute ? { refreshRoute } : undefined }, specFolder);
  const spec = await writeNew(join(specFolder, 'launch.spec.ts'), firstSpec(title, launch, runs));
  const command = await addScript(manifest, config);

  console.log([config, ...files, spec].map((file) => `Wrote ${portablePath(file)}`).join('\n'));
  const madeUp =
    placeholders > 0
      ? ` ${plural(placeholders, 'reply is', 'replies are')} made up: put real ones in ${fixtureFolder}/.`
      : '';
  const none = timeline.requests.length === 0 ? ' To reach one, add steps to the spec, such as a tap.' : '';
  console.log(`The app made ${plural(timeline.requests.length, 'request')}.${madeUp}${none}`);
  for (const finding of findings) console.log(`\n${describeFinding(finding)}`);
  if (notIdle ?? findings.some(({ level }) => level === 'fail')) {
    console.log(
      `\n${notIdle ?? ''}${notIdle ? '\n' : ''}The spec will fail until that is put right. Then run: ${command}`,
    );
    return 1;
  }
  console.log(`Next: ${command}`);
  return 0;
}
