import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { ScriptError, root, run } from './process.js';

const UNRESOLVED =
  /^\[ERROR\].*(Could not (resolve|find|transfer)|could not be resolved|Non-resolvable|was not found in).*/m;

function describeProgress(line) {
  const download = /Downloading from \S+ \S+\/(\S+\.(?:jar|aar))$/.exec(line);
  if (download) return `fetching ${download[1]}`;
  const goal = /--- .* \((.+)\) @ (\S+) ---/.exec(line);
  return goal ? `${goal[2]} (${goal[1]})` : undefined;
}

/**
 * Runs Maven on `project` and resolves with its output. When an artifact is missing it tries again with the `google`
 * profile, and if that helps it starts with the profile from then on.
 */
export async function maven(args, { project = join(root, 'android-app'), onProgress = () => {} } = {}) {
  const onLine = (line) => {
    const progress = describeProgress(line);
    if (progress) onProgress(progress);
  };
  const attempt = async (...extra) => {
    const { code, output } = await run('mvn', ['--batch-mode', ...extra, ...args], { cwd: project, onLine });
    return { code, output: stripVTControlCharacters(output) };
  };

  const needsGoogle = join(project, 'target', 'needs-google-repository');
  let result = await attempt(...(existsSync(needsGoogle) ? ['-Pgoogle'] : []));
  if (result.code !== 0 && UNRESOLVED.test(result.output)) {
    // Without --update-snapshots Maven would repeat a failed download's verdict for a day.
    result = await attempt('-Pgoogle', '--update-snapshots');
    const unresolved = UNRESOLVED.exec(result.output)?.[0];
    if (unresolved) {
      const artifact = /artifact:? (\S+:\S+)/.exec(unresolved)?.[1] ?? `a dependency (${unresolved})`;
      throw new ScriptError(
        `Maven could not download ${artifact}. Check the network or your mirror, then run this again.`,
        3,
      );
    }
    mkdirSync(dirname(needsGoogle), { recursive: true });
    writeFileSync(needsGoogle, '');
  }
  if (result.code !== 0) throw new ScriptError(result.output.replace(/^\[INFO\] Download.*\n/gm, ''), 1);
  return result.output;
}
