import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../common/errors.js';
import { freeName, writeFileAtomic } from '../../common/files.js';
import { slug } from '../fixtures/native/payload.js';
import { FixtureWriter } from '../fixtures/native/writer.js';
import { readText } from '../fixtures/text.js';
import type { StubDefinition } from '../model/types.js';

/** Unlike its parent, it replaces payloads that are this recording's own, so names stay the same from save to save. */
class ReplacingWriter extends FixtureWriter {
  readonly written = new Map<string, string>();

  constructor(
    folder: string,
    private readonly owned: Map<string, string>,
  ) {
    super(folder);
  }

  override async payloadAt(name: string, content: Buffer | string): Promise<boolean> {
    const hash = createHash('sha256').update(content).digest('hex');
    const path = join(this.folder, 'payloads', name);
    if (this.written.has(name)) return this.written.get(name) === hash;
    if (!this.owned.has(name) && existsSync(path)) return super.payloadAt(name, content);
    if (this.owned.get(name) !== hash) await writeFileAtomic(path, content);
    this.owned.set(name, hash);
    this.written.set(name, hash);
    return true;
  }
}

/** One fixture file and its payloads, written again each time the recording grows. */
export class Output {
  readonly #name: string;
  /** Payload name to the hash of what is on disk. */
  readonly #owned = new Map<string, string>();
  #overwrite: boolean;

  constructor(
    private readonly folder: string,
    private readonly title: string,
    { missing, force }: { missing?: boolean; force?: boolean },
  ) {
    const wanted = slug(title.replace(/^(.{50}).+/, '$1'), 'recording');
    if (!missing && !force && existsSync(join(folder, `${wanted}.yaml`))) {
      throw new InputError(
        `${join(folder, `${wanted}.yaml`)} is already there. Use --missing to add to it, --force to replace it, or another --out.`,
      );
    }
    this.#name = missing ? freeName(folder, wanted, '.yaml') : wanted;
    this.#overwrite = !missing && Boolean(force);
    if (this.#overwrite) this.#adoptPayloads();
  }

  /** Only files that the old fixture names are the old recording's. Anything else in the folder is the user's. */
  #adoptPayloads(): void {
    const file = join(this.folder, `${this.#name}.yaml`);
    const payloads = join(this.folder, 'payloads', this.#name);
    if (!existsSync(file) || !existsSync(payloads)) return;
    const words = new Set(readText(file).split(/[\s,'"{}]+/));
    for (const name of readdirSync(payloads))
      if (words.has(`${this.#name}/${name}`)) this.#owned.set(`${this.#name}/${name}`, '');
  }

  /** Returns the fixture file's path. */
  async save(stubs: StubDefinition[]): Promise<string> {
    const writer = new ReplacingWriter(this.folder, this.#owned);
    const comment = `Recorded from ${this.title}.`;
    const file = await writer.write(this.#name, { stubs }, { overwrite: this.#overwrite, comment });
    this.#overwrite = true;
    for (const name of this.#owned.keys()) {
      if (writer.written.has(name)) continue;
      await rm(join(this.folder, 'payloads', name), { force: true });
      this.#owned.delete(name);
    }
    return file;
  }
}
