import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ScriptError, capture, root } from './process.js';
import { step } from './progress.js';

const record = join(root, 'node_modules', '.package-lock.json');
const packagesOf = (lockFile) => (existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {});

/** npm writes its record inside node_modules last, so an install that was cut short does not count. */
function areInstalled() {
  const installed = packagesOf(record);
  return Object.entries(packagesOf(join(root, 'package-lock.json'))).every(
    ([path, { version, optional, devOptional }]) =>
      path === '' || optional || devOptional || installed[path]?.version === version,
  );
}

export async function installDependencies() {
  if (areInstalled()) return;
  await step('Installing npm dependencies', async () => {
    // `npm ci` starts from nothing, which takes minutes too long when a pull has changed one package.
    const install = existsSync(record) ? ['install', '--no-save'] : ['ci'];
    // The flags undo settings that an outer npm command, such as `npm pack --dry-run`, hands down.
    const { code, output } = await capture('npm', [...install, '--include=dev', '--dry-run=false', '--loglevel=error']);
    if (code === 0) return;
    const reason = /^npm (?:error|ERR!) (?!code |syscall |errno )(.+)/m.exec(output)?.[1] ?? `exit code ${code}`;
    throw new ScriptError(`npm ${install[0]} failed (${reason}). Check the network, then run this again.`, 3);
  });
}
