import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import { freeName, isInside, portablePath, writeFileAtomic } from '../../common/files.js';
import { shellWord } from '../devices/driver.js';
import { runSaved } from './check.js';
import type { SpecView } from './protocol.js';
import type { WrittenSpec } from './spec.js';

/** How `backcourt test` is to run a saved spec. */
export interface TestCommand {
  flags: string[];
  /** Only the embedded device can be had a second time while this one is in use. */
  canRunNow: boolean;
}

/** Saves the spec, and runs what it has saved: nothing else shows that it passes. */
export class SpecFile {
  #saved?: Omit<NonNullable<SpecView['saved']>, 'isCurrent'> & { source: string };
  #run?: { stop: AbortController; ended: Promise<void> };

  constructor(
    private readonly command: TestCommand,
    private readonly onChange: () => void,
  ) {}

  view(title: string, source: string): Pick<SpecView, 'suggestedFile' | 'saved'> {
    const folder = existsSync('specs') && !existsSync('test/specs') ? 'specs' : 'test/specs';
    const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['recorded'];
    const suggestedFile = `${folder}/${freeName(folder, words.join('-').slice(0, 50), '.spec.ts')}.spec.ts`;
    if (!this.#saved) return { suggestedFile };
    const { source: savedSource, ...saved } = this.#saved;
    return { suggestedFile, saved: { ...saved, isCurrent: savedSource === source } };
  }

  async save(name: string, { source, variables }: WrittenSpec): Promise<void> {
    const file = portablePath(resolve(name));
    if (!isInside(process.cwd(), resolve(name)))
      throw new InputError(`${name} is outside the folder in which backcourt was started. Choose a name inside it.`);
    if (!/\.m?ts$/.test(file)) throw new InputError(`${name}: the spec is TypeScript, so end its name in .spec.ts.`);
    await writeFileAtomic(file, source, { overwrite: false }).catch((cause: NodeJS.ErrnoException) => {
      const isTaken = cause.code === 'EEXIST' && cause.syscall === 'link';
      const problem = isTaken ? 'exists, and was left as it is' : `cannot be written (${cause.code})`;
      throw new InputError(`${file} ${problem}. Choose another name.`, { cause });
    });
    await this.stopCheck();
    const args = [file.replace(/^-/, './-'), ...this.command.flags];
    const settings = Object.keys(variables).map((variable) => `${variable}=...`);
    const command = [...settings, 'npx backcourt test', ...args.map(shellWord)].join(' ');
    const saved = (this.#saved = { file, command, source, check: this.command.canRunNow ? 'running' : 'not run' });
    console.error(`Saved ${file}. To run it: ${command}`);
    if (!this.command.canRunNow) return;
    const stop = new AbortController();
    const ended = runSaved(args, variables, stop.signal)
      .catch((error: Error) => ({ passed: false, output: error.message }))
      .then(({ passed, output }) => {
        this.#saved = stop.signal.aborted
          ? { ...saved, check: 'not run' }
          : { ...saved, check: passed ? 'passed' : 'failed', output };
        this.onChange();
      });
    this.#run = { stop, ended };
  }

  /** For when something has changed that the verdict rested on. */
  async forgetCheck(): Promise<void> {
    await this.stopCheck();
    this.#saved &&= { ...this.#saved, check: 'not run', output: undefined };
  }

  async stopCheck(): Promise<void> {
    this.#run?.stop.abort();
    await this.#run?.ended;
  }
}
