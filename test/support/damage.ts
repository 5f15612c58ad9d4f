import { chmodSync, readFileSync, writeFileSync } from 'node:fs';

const rewriting = (change: (bytes: Buffer) => Buffer) => (file: string) => {
  chmodSync(file, 0o600);
  writeFileSync(file, change(readFileSync(file)));
};

/** What a full disk, a power cut or a bad copy does to a file. */
export const damages = {
  emptied: rewriting(() => Buffer.alloc(0)),
  truncated: rewriting((bytes) => bytes.subarray(0, bytes.length >> 1)),
  garbled: rewriting((bytes) => bytes.fill('?', bytes.length >> 2, bytes.length >> 1)),
};
