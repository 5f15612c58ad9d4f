import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { delimiter, join, sep } from 'node:path';
import { promisify } from 'node:util';
import JSZip from 'jszip';
import { packageRoot } from '../../common/paths.js';
import { findJava } from '../../common/processes/java.js';
import { Project } from './cli.js';

const run = promisify(execFile);
const target = (app: string, name: string) => join(packageRoot, 'android-app', 'test-apps', app, 'target', name);

export const clients = target('clients', 'clients-app.apk');
export const oldVolley = target('old-volley', 'old-volley-app.apk');

export async function buildApps(): Promise<void> {
  const script = join(packageRoot, 'scripts', 'build-android.js');
  await run(process.execPath, [script, 'test-apps/clients', 'test-apps/old-volley']);
}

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

const librariesOfClients = () => readFileSync(target('clients', 'libraries.txt'), 'utf8').trim().split(delimiter);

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
  const java = await findJava();
  const settings = (await run(java, ['-XshowSettings:properties', '-version'])).stderr;
  await run(java, [
    ...['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', jar('com.android.tools', 'r8', 'r8.version')],
    ...['com.android.tools.r8.R8', '--release', '--min-api', '26', '--pg-conf', rules, '--output', output],
    ...['--lib', /java\.home = (.+)/.exec(settings)![1].trim()],
    ...['--lib', jar('org.robolectric', 'android-all', 'android.version')],
    // Volley's classes are in this folder too.
    ...(await classFiles(target('clients', 'classes'))),
    ...librariesOfClients().filter((library) => library.endsWith('.jar')),
  ]);
  return repack(clients, { 'classes.dex': await entryOf(output, 'classes.dex'), 'classes2.dex': null });
}

async function classFiles(folder: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true });
  return names.filter((name) => name.endsWith('.class')).map((name) => join(folder, name));
}
