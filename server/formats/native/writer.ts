import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Document, isScalar, visit } from 'yaml';
import { writeFileAtomic } from '../../atomic-write.js';
import type { Fixture } from '../../fixtures/format.js';
import { formatVersion } from '../../fixtures/plain.js';
import { describeMatch } from '../../match/rules.js';
import { readBody } from '../../reply/body.js';
import { ReplyHeaders } from '../../reply/headers.js';
import type { Reply, StubDefinition } from '../../types.js';
import { extensionFor, prettyJson, slug } from './payload.js';

export type FixtureContent = Pick<Fixture, 'stubs' | 'precedence' | 'issuer' | 'fallback'>;

export interface WriteOptions {
  /** Replaces a fixture file of that name. Without it the write fails with EEXIST. */
  overwrite?: boolean;
  /** Goes at the top of the file. */
  comment?: string;
}

/** A body of up to this size stays in the fixture file, if it is text. */
const inlineBytes = 200;

const hasCode = (error: unknown, code: string): boolean => (error as NodeJS.ErrnoException).code === code;

/**
 * Writes native fixtures into one folder: `NAME.yaml`, with its larger bodies under `payloads/NAME/`. What is read back
 * answers with the same bytes. Every write is atomic, payloads come first, and no payload file is ever replaced, so a
 * fixture can be written again as it grows. Await one write before starting the next.
 */
export class FixtureWriter {
  readonly #namesByContent = new Map<string, string>();
  readonly #timesWanted = new Map<string, number>();

  constructor(readonly folder: string) {}

  /** Returns the path of the fixture file. Replies must be data, not functions. */
  async write(
    name: string,
    content: FixtureContent,
    { overwrite = false, comment }: WriteOptions = {},
  ): Promise<string> {
    const group = slug(name, 'fixture');
    const stubs: StubDefinition[] = [];
    for (const { name: stubName, request, reply: given, ...options } of content.stubs) {
      const route = describeMatch(request).replace(/ \(with .*|\?.*|\.[a-z]{2,5}(?= |$)|(?<= )[^/ ]+(?=\/)/g, '');
      const stem = `${group}/${slug(stubName ?? route, 'body')}`;
      const replies: Reply[] = [];
      for (const reply of [given as Reply | Reply[]].flat()) replies.push(await this.#tidy(reply, stem));
      stubs.push({ name: stubName, request, ...options, reply: replies.length > 1 ? replies : (replies[0] ?? {}) });
    }
    const { precedence, issuer, fallback } = content;
    const file = join(this.folder, `${group}.yaml`);
    await writeFileAtomic(file, toYaml({ backcourt: formatVersion, precedence, issuer, stubs, fallback }, comment), {
      overwrite,
    });
    return file;
  }

  /** Stores a payload, once for equal content, and returns the name to give as `fixture`: the one wanted, if it is free. */
  async payload(wanted: string, content: Buffer | string): Promise<string> {
    const { dir, name, ext } = posix.parse(wanted);
    const key = `${dir} ${ext} ${createHash('sha256').update(content).digest('hex')}`;
    while (!this.#namesByContent.has(key)) {
      const count = (this.#timesWanted.get(wanted) ?? 0) + 1;
      this.#timesWanted.set(wanted, count);
      const candidate = count === 1 ? wanted : posix.join(dir, `${name}-${count}${ext}`);
      if (await this.payloadAt(candidate, content)) this.#namesByContent.set(key, candidate);
    }
    return this.#namesByContent.get(key) as string;
  }

  /** Stores a payload under just this name. False if other content has it. */
  async payloadAt(name: string, content: Buffer | string): Promise<boolean> {
    const path = join(this.folder, 'payloads', name);
    try {
      await writeFileAtomic(path, content, { overwrite: false });
      return true;
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error;
      return (await readFile(path)).equals(Buffer.from(content));
    }
  }

  async #tidy(reply: Reply, stem: string): Promise<Reply> {
    const { text, json, base64, bytes: raw, status, ...rest } = reply;
    const head = { status: status === 200 ? undefined : status, ...rest };
    if ((text ?? json ?? base64 ?? raw) === undefined) return { ...head, json };
    // A native template in `json` is rendered string by string, which a file would not be.
    if (json !== undefined && reply.template === true) return { ...head, json };
    const { bytes, type } = readBody(reply, []);
    const headers = new ReplyHeaders(reply.headers);
    // The type that the server would infer changes with the form of the body, so it is spelt out.
    const contentType = headers.get('Content-Type') === undefined ? (reply.contentType ?? type) : undefined;
    const pretty = prettyJson(bytes);
    if (bytes.length <= inlineBytes && isUtf8(bytes)) {
      const content = bytes.toString();
      const asData =
        pretty &&
        !reply.template &&
        !/\d{16}|__proto__/.test(content) &&
        JSON.stringify(JSON.parse(content)) === content;
      const inferred = asData ? json !== undefined : text !== undefined;
      const body = asData ? { json: JSON.parse(content) as unknown } : { text: content };
      return { ...head, contentType: inferred && contentType === type ? undefined : contentType, ...body };
    }
    const declared = headers.get('Content-Type') ?? (contentType || '');
    const extension = pretty ? 'json' : extensionFor(bytes, declared, headers.get('Content-Encoding'));
    const fixture = await this.payload(`${stem}.${extension}`, pretty ?? bytes);
    return { ...head, contentType, fixture, minify: pretty ? true : undefined };
  }
}

function toYaml(content: object, comment: string | undefined): string {
  const document = new Document(content, { aliasDuplicateObjects: false });
  visit(document, {
    // Fixtures are read with merge keys on, and with their line ends made uniform.
    Scalar(_, node) {
      if (typeof node.value === 'string' && /^<<$|[\r\ufeff]|^\s|[ \t]\n/.test(node.value)) node.type = 'QUOTE_DOUBLE';
    },
    Pair(_, { key, value }, ancestors) {
      if (ancestors.length > 2 || !isScalar(key) || key.value !== 'stubs') return;
      for (const stub of (value as { items: { spaceBefore?: boolean }[] }).items.slice(1)) stub.spaceBefore = true;
    },
  });
  if (comment) document.commentBefore = comment.replace(/^/gm, ' ');
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}
