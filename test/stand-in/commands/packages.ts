import type { Readable } from 'node:stream';
import { CommandFailure, exactly, oneOf, type Command, type Commands } from './command.js';

async function readBytes(stdin: Readable, size: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of stdin.iterator({ destroyOnReturn: false })) {
    chunks.push(chunk);
    if ((size -= chunk.length) <= 0) break;
  }
  return Buffer.concat(chunks);
}

const changePermission =
  (action: 'grant' | 'revoke'): Command =>
  async (args, { standIn }) => {
    const [name, permission] = exactly(2, args);
    await standIn.device.permissions(name, { [action]: [permission] }).catch(() => {
      throw new CommandFailure(`java.lang.SecurityException: ${permission} is not a changeable permission type`, 255);
    });
  };

const packageManager: Commands = {
  async install(args, { standIn, stdin }) {
    const [sizeFlag, size] = args.slice(-2);
    oneOf(['-S'], sizeFlag);
    const apk = await readBytes(stdin, Number(size));
    const known = ['-r', '-g', '-t', '-d', ...(standIn.apiLevel >= 34 ? ['--bypass-low-target-sdk-block'] : [])];
    const refusal = await standIn.packages.install(
      apk,
      args.slice(0, -2).map((flag) => oneOf(known, flag)),
    );
    if (refusal) throw new CommandFailure(`Failure [${refusal}]`);
    return 'Success';
  },
  async uninstall(args, { standIn }) {
    if (await standIn.packages.uninstall(exactly(1, args)[0])) return 'Success';
    throw new CommandFailure('Failure [DELETE_FAILED_INTERNAL_ERROR]');
  },
  async clear(args, { standIn }) {
    const [name] = exactly(1, args);
    if (!standIn.packages.has(name)) throw new CommandFailure('Failed');
    await standIn.activities.clear(name);
    return 'Success';
  },
  path(args, { standIn }) {
    const [name] = exactly(1, args);
    if (standIn.properties['sys.boot_completed'] !== '1')
      throw new CommandFailure("cmd: Can't find service: package", 20);
    if (name !== 'android' && !standIn.packages.has(name)) throw new CommandFailure('');
    return `package:/data/app/${name}/base.apk`;
  },
  grant: changePermission('grant'),
  revoke: changePermission('revoke'),
  'list packages': (args, { standIn }) =>
    standIn.packages
      .list()
      .map(
        ({ package: name, versionCode = 0 }) =>
          `package:${name}${args.includes('--show-versioncode') ? ` versionCode:${versionCode}` : ''}`,
      )
      .join('\n'),
  'list instrumentation': (_, { standIn }) =>
    standIn.packages
      .instrumentations()
      .map((target) => `instrumentation:${target}`)
      .join('\n'),
  async 'resolve-activity --brief'(args, { standIn }) {
    const app = (await standIn.device.packages()).find(({ packageName }) => packageName === exactly(1, args)[0]);
    return app?.launcherActivity ? `priority=0 isDefault=false\n${app.launcherActivity}` : 'No activity found';
  },
};

export const packageCommands: Commands = {
  ...Object.fromEntries(
    Object.entries(packageManager).flatMap(([name, command]) => [
      [`pm ${name}`, command],
      [`cmd package ${name}`, command],
    ]),
  ),

  async 'dumpsys package'(args, { standIn }) {
    const [name] = exactly(1, args);
    const manifest = standIn.packages.list().find((candidate) => candidate.package === name);
    if (!manifest) return `Unable to find package: ${name}`;
    const { requested, install, runtime } = await standIn.packages.permissions(name);
    return [
      'Packages:',
      `  Package [${name}] (3f1c):`,
      `    versionCode=${manifest.versionCode ?? 0} minSdk=${manifest.usesSdk?.minSdkVersion}`,
      `    versionName=${manifest.versionName}`,
      '    requested permissions:',
      ...requested.map((permission) => `      ${permission}`),
      '    install permissions:',
      ...install.map((permission) => `      ${permission}: granted=true`),
      '    User 0: installed=true hidden=false',
      '      runtime permissions:',
      ...runtime.map(([permission, granted]) => `        ${permission}: granted=${granted}, flags=[ USER_SET ]`),
    ].join('\n');
  },
};
