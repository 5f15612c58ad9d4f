import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { maven } from './maven.js';
import { ScriptError, root } from './process.js';
import { step } from './progress.js';
import { stamp } from './stamp.js';
import { aapt2Advice, checkToolchain } from './toolchain.js';

const project = join(root, 'android-app');
const dist = join(root, 'dist', 'android');

/** What each module leaves in dist/android for the npm package. Any other module is built only when it is named. */
const SHIPPED = { probe: 'probe.dex', weaver: 'weaver', sample: 'sample.apk', device: 'device', setup: 'setup' };

const pomOf = (module) => readFileSync(join(project, module, 'pom.xml'), 'utf8');

export const allModules = () => [...pomOf('.').matchAll(/<module>(.+?)<\/module>/g)].map(([, module]) => module);

/** The first one after the parent's is the module's own. */
const artifactTagOf = (module) => /<\/parent>[^]*?(<artifactId>.+?<\/artifactId>)/.exec(pomOf(module))[1];

/** A module's own sources, and those of the modules that its pom names as parent or dependency. */
function inputsOf(module) {
  const pom = pomOf(module);
  const used = allModules().filter((other) => other !== module && pom.includes(artifactTagOf(other)));
  return [join(project, module, 'pom.xml'), join(project, module, 'src', 'main'), ...used.flatMap(inputsOf)];
}

function stateOf(module, stampName = 'sources.stamp') {
  const output = module in SHIPPED ? join(dist, SHIPPED[module]) : join(project, module, 'target');
  // The stamp lies beside the output, so that deleting either folder rebuilds what was in it.
  const file = module in SHIPPED ? join(dist, '.stamps', module) : join(output, stampName);
  const { isCurrent, save } = stamp(file, [join(project, 'pom.xml'), ...inputsOf(module)]);
  return { module, isCurrent: isCurrent && existsSync(output), save };
}

export const staleModules = (modules = Object.keys(SHIPPED)) =>
  modules.map((module) => stateOf(module)).filter(({ isCurrent }) => !isCurrent);

/** Runs the JVM tests of every module that has some, and prints their counts. */
export async function testAndroid() {
  const tested = allModules().filter((module) => existsSync(join(project, module, 'src', 'test')));
  if (tested.length === 0) return;
  const output = await step(`Testing ${tested.join(', ')}`, (onProgress) =>
    maven(['--projects', tested.join(','), '--also-make', 'test'], { onProgress }),
  );
  for (const [line] of output.matchAll(/Tests run: .* in .*/g)) console.log(line);
}

/** Writes dist/android/licences: for each module that bundles libraries, their names and licences. */
export async function listLicences() {
  await step('Listing licences', (onProgress) =>
    maven(['--projects', 'weaver,sample,device,setup', 'license:add-third-party'], { onProgress }),
  );
}

/** Builds those of `modules` whose sources changed since they were last built. */
export async function buildAndroid(modules = Object.keys(SHIPPED)) {
  const unknown = modules.find((module) => !allModules().includes(module));
  if (unknown) throw new ScriptError(`There is no module "${unknown}". Choose from ${allModules().join(', ')}.`, 2);

  await build(staleModules(modules));
}

/** Builds a test app with the second APK, from R8, that its pom leaves out because CI does not need it. */
export async function buildMinified(module) {
  const state = stateOf(module, 'minified.stamp');
  if (!state.isCurrent) await build([state], ['-Dapk.skipMinified=false']);
}

async function build(stale, flags = []) {
  if (stale.length === 0) return;
  await checkToolchain();
  const names = stale.map(({ module }) => module);
  await step(`Building ${names.join(', ')}`, (onProgress) =>
    maven(['--projects', names.join(','), '--also-make', '-Dmaven.test.skip', ...flags, 'package'], { onProgress }),
  ).catch((error) => {
    const advice = aapt2Advice(error.message);
    throw advice ? new ScriptError(advice, 3) : error;
  });
  for (const { save } of stale) save();
}
