import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fromBundle } from '../../../harness/instrument/ways-to-an-apk.js';
import { Project } from '../../support/cli.js';

async function refusalOf(folder: string, files: Record<string, string>) {
  const project = new Project();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(project.folder, name)), { recursive: true });
    writeFileSync(join(project.folder, name), text);
  }
  const { code, output } = await project.backcourt('instrument', folder).ended;
  assert.equal(code, 2, output);
  return output;
}

const shop = {
  'shop/gradlew': '',
  'shop/settings.gradle.kts': '',
  'shop/build.gradle.kts': 'plugins {\r\n  alias(libs.plugins.android.application) apply false\r\n}',
  'shop/core/build.gradle.kts': 'plugins {\n  // id("com.android.application")\n  id("com.android.library")\n}',
  'shop/apps/phone/build.gradle.kts': 'plugins { alias(libs.plugins.androidApplication) }',
};
const buildPhone =
  'Build one with `./shop/gradlew -p shop :apps:phone:assembleDebug`, and use shop/apps/phone/build/outputs/apk/debug/phone-debug.apk.';

describe('what is given in place of an APK', () => {
  for (const folder of ['shop', 'shop/apps/phone']) {
    it(`gets the Gradle command for its app module, as the folder ${folder}`, async () => {
      const output = await refusalOf(folder, shop);
      assert.ok(output.includes(`${folder}: it is a folder. ${buildPhone}`), output);
    });
  }

  it('gets the APKs that Gradle has built, without those of its tests', async () => {
    const outputs = 'shop/apps/phone/build/outputs/apk';
    const built = { [`${outputs}/free/debug/a b.apk`]: '', [`${outputs}/androidTest/debug/test.apk`]: '' };
    const output = await refusalOf('shop', { ...shop, ...built });
    assert.ok(output.endsWith(`Name an APK that is there: '${outputs}/free/debug/a b.apk'.\n`), output);
  });

  it('finds the project under android, with Groovy scripts and no wrapper', async () => {
    const files = {
      'android/settings.gradle': '',
      'android/app/build.gradle': 'apply plugin: "com.android.application"',
    };
    assert.match(await refusalOf('.', files), /`gradle -p android :app:assembleDebug`, and use android\/app\/build\//);
  });

  it('gets no Gradle command as any other folder', async () => {
    assert.match(
      await refusalOf('docs', { 'docs/a.txt': '' }),
      /docs: it is a folder\. Give the path of a built APK\.\n$/,
    );
  });

  it('stays one word in the command for a bundle', () => {
    assert.match(fromBundle('out/My $App.aab'), /--bundle='out\/My \$App\.aab' --output='My \$App-universal\.apks'`/);
  });
});
