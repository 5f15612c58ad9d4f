import { readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { delimiter, join, sep } from 'node:path';
import { execa } from 'execa';
import JSZip from 'jszip';
import { packageRoot } from '../../common/paths.js';
import { findJava } from '../../common/processes/java.js';
import { buildAndroid } from '../../scripts/lib/android.js';
import { Project } from './cli.js';
import { builtFile } from './test-apps.js';
import { runJava } from './woven.js';

export const clients = builtFile('clients', 'clients-app.apk');
export const oldVolley = builtFile('old-volley', 'old-volley-app.apk');

export const buildApps = () => buildAndroid(['test-apps/clients', 'test-apps/old-volley']);

/** An unsigned copy with these entries replaced, or removed where they are null. */
export async function repack(apk: string, changes: Record<string, Buffer | string | null> = {}): Promise<Buffer> {
  const zip = await JSZip.loadAsync(readFileSync(apk));
  for (const [name, content] of Object.entries(changes)) {
    if (content === null) zip.remove(name);
    else zip.file(name, content);
  }
  return zip.generateAsync({ type: 'nodebuffer' });
}

export async function entryOf(apk: string, name: string): Promise<Buffer> {
  return (await JSZip.loadAsync(readFileSync(apk))).file(name)!.async('nodebuffer');
}

const librariesOfClients = () => readFileSync(builtFile('clients', 'libraries.txt'), 'utf8').trim().split(delimiter);

/** A jar from where Maven put it for the build, in the version that this property of the parent POM gives. */
export function jar(group: string, name: string, property: string): string {
  const [library] = librariesOfClients();
  const repository = library.slice(0, library.lastIndexOf(join(sep, 'com', 'android', 'volley')));
  const pom = readFileSync(join(packageRoot, 'android-app', 'pom.xml'), 'utf8');
  const version = new RegExp(`<${property}>(.+)<`).exec(pom)![1];
  return join(repository, ...group.split('.'), name, version, `${name}-${version}.jar`);
}

/** The clients app as a release build would have it. It takes R8 and Android from where Maven put them for the build. */
export async function minifiedClients(rule = ''): Promise<Buffer> {
  const { folder } = new Project({
    'rules.pro': `-dontwarn **\n-keep class dev.backcourt.testapp.clients.MainActivity { <init>(); }\n${rule}`,
  });
  const rules = join(folder, 'rules.pro');
  const output = join(folder, 'dex.zip');
  const settings = (await execa(await findJava(), ['-XshowSettings:properties', '-version'])).stderr;
  const flags = [
    ...['--release', '--min-api', '26', '--pg-conf', rules, '--output', output],
    ...['--lib', /java\.home = (.+)/.exec(settings)![1].trim()],
    ...['--lib', jar('org.robolectric', 'android-all', 'android.version')],
    // Volley's classes are in this folder too.
    ...(await classFiles(builtFile('clients', 'classes'))),
    ...librariesOfClients().filter((library) => library.endsWith('.jar')),
  ];
  await runJava('com.android.tools.r8.R8', [jar('com.android.tools', 'r8', 'r8.version')], ...flags);
  return repack(clients, { 'classes.dex': await entryOf(output, 'classes.dex'), 'classes2.dex': null });
}

async function classFiles(folder: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true });
  return names.filter((name) => name.endsWith('.class')).map((name) => join(folder, name));
}
