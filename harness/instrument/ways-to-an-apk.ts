// People bring what their build or their store gave them. Each of these says how to get an APK from it.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, parse, relative, resolve, sep } from 'node:path';
import { quote } from 'shell-quote';

/** The JDK's `jar` is used in place of `unzip`, since whoever runs backcourt has it. */
export const fromSet = (set: string): string =>
  `Take its APK out with \`${quote(['jar', 'xf', set, 'universal.apk'])}\`, and use universal.apk.`;

export function fromBundle(bundle: string): string {
  const set = `${parse(bundle).name}-universal.apks`;
  const make = `java -jar bundletool.jar build-apks --mode=universal --bundle=${quote([bundle])} --output=${quote([set])}`;
  return `Get bundletool.jar from https://github.com/google/bundletool/releases, and run \`${make}\`. ${fromSet(set)}`;
}

export function fromFolder(folder: string): string {
  const root = gradleRootOf(folder);
  const modules = root ? appModulesIn(root.startsWith(resolve(folder)) ? root : resolve(folder)) : [];
  const shown = (path: string): string => quote([relative('.', path) || '.']);
  const built = [resolve(folder), ...modules.map(outputsOf)].flatMap((place, index) => apksIn(place, index > 0));
  const useBuilt = built.length > 0 ? `Name an APK that is there: ${built.map(shown).join(', ')}.` : undefined;
  if (!root || modules.length === 0) return useBuilt ?? 'Give the path of a built APK.';

  const wrapper = join(root, process.platform === 'win32' ? 'gradlew.bat' : 'gradlew');
  const gradle = existsSync(wrapper) ? `.${sep}${shown(wrapper)}` : 'gradle';
  const ways = modules.map((module) => {
    const task = ['', ...relative(root, module).split(sep).filter(Boolean), 'assembleDebug'].join(':');
    const apk = join(outputsOf(module), 'debug', `${basename(module)}-debug.apk`);
    return `\`${gradle} -p ${shown(root)} ${task}\`, and use ${shown(apk)}`;
  });
  const build = `Build one with ${ways.join('; or with ')}. A product flavour has a folder of its own, above debug.`;
  return [build, useBuilt].filter(Boolean).join(' ');
}

const outputsOf = (module: string): string => join(module, 'build', 'outputs', 'apk');

/** The folder itself, React Native's `android` in it, or the project that it is a module of. */
function gradleRootOf(folder: string): string | undefined {
  const path = resolve(folder);
  const candidates = [path, join(path, 'android')];
  for (let above = path; scriptIn(path, 'build') && above !== dirname(above);)
    candidates.push((above = dirname(above)));
  return candidates.find((candidate) => scriptIn(candidate, 'settings'));
}

function scriptIn(folder: string, name: 'build' | 'settings'): string | undefined {
  return [`${name}.gradle`, `${name}.gradle.kts`].map((file) => join(folder, file)).find(existsSync);
}

/** The plugin is named by its id or through a version catalogue. A root script only declares it, with `apply false`. */
const appliesAppPlugin = /^(?!\s*\/\/).*android[.\-_]?application\b(?!.*apply\W+false)/im;

function appModulesIn(folder: string, depth = 2): string[] {
  const script = scriptIn(folder, 'build');
  if (script && appliesAppPlugin.test(readFileSync(script, 'utf8'))) return [folder];
  if (depth === 0) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^(\.|build(Src|-logic)?$|node_modules$)/.test(entry.name))
    .flatMap(({ name }) => appModulesIn(join(folder, name), depth - 1));
}

function apksIn(folder: string, recursive: boolean): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => name.endsWith('.apk') && !name.includes('androidTest'))
    .sort()
    .map((name) => join(folder, name));
}
