import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';

/** The built checkout that is examined, through its public doors only. `RELEASE_CHECKOUT` names another than this. */
export const checkout = resolve(process.env.RELEASE_CHECKOUT ?? join(import.meta.dirname, '..', '..'));
export const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
export const bin = join(checkout, manifest.bin.backcourt);

/** Imports one of the package's `exports`, such as `./server`. */
export function importExport(name: string) {
  const entry = manifest.exports[name];
  return import(pathToFileURL(join(checkout, entry.import ?? entry.default)).href);
}

/** The folder of one release, with what it stored and what it offered. */
export class Release {
  readonly folder: string;

  constructor(readonly name: string) {
    this.folder = join(import.meta.dirname, name);
  }

  path(...names: string[]): string {
    return join(this.folder, ...names);
  }

  read(name: string) {
    const text = readFileSync(this.path(name), 'utf8');
    return name.endsWith('.json') ? JSON.parse(text) : parse(text, { merge: true });
  }

  /** A user's folder, with the checkout installed and a copy of this release's files. */
  project(): string {
    const project = temporaryFolder();
    cpSync(this.folder, project, { recursive: true });
    cpSync(this.path('program'), project, { recursive: true });
    mkdirSync(join(project, 'node_modules'));
    symlinkSync(checkout, join(project, 'node_modules', 'backcourt'), 'junction');
    return project;
  }
}

export const releases = readdirSync(import.meta.dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => new Release(name));

let scratch: string | undefined;

/** It goes when the process ends. */
export function temporaryFolder(): string {
  if (!scratch) {
    const made = realpathSync(mkdtempSync(join(tmpdir(), 'backcourt-releases-')));
    process.once('exit', () => rmSync(made, { recursive: true, force: true }));
    scratch = made;
  }
  return mkdtempSync(join(scratch, 'project-'));
}

export function runNode(cwd: string, args: string[]): Promise<{ code: unknown; stdout: string; stderr: string }> {
  const env = { ...process.env, NO_COLOR: '1', GITHUB_STEP_SUMMARY: '' };
  return new Promise((done) => {
    execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) => {
      done({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr });
    });
  });
}

export const backcourt = (cwd: string, ...args: string[]) => runNode(cwd, [bin, ...args]);
