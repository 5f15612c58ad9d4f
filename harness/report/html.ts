import { open, rm } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { InputError } from '../../common/errors.js';
import { writeFileAtomic } from '../../common/files.js';
import { pageFrame } from '../../common/page/document.js';
import { isFailure, type StoredTest } from './results/format.js';
import { linksOf } from './view/links.js';
import { viewTest } from './view/test.js';
import type { ReportIndex, TestSummary } from './view/types.js';

type Heading = Pick<ReportIndex, 'title'> & Partial<Pick<ReportIndex, 'facts' | 'warnings' | 'audit'>>;

/** Each test is packed by itself and unpacked only when it is selected, so a long run opens as fast as a short one. */
export class ReportPage {
  readonly #tests: { summary: TestSummary; packed: string }[] = [];

  add(test: StoredTest, outcome: TestSummary['outcome'] = test.outcome): void {
    const { summary, view } = viewTest(test);
    this.#tests.push({ summary: { ...summary, outcome }, packed: pack(view) });
  }

  /** The name of each test in the page's address, in the order added. */
  links(): string[] {
    return linksOf(this.#tests.map(({ summary }) => summary));
  }

  /** Writes one self-contained page. It replaces an earlier report, but no other file. */
  async write(file: string, { title, facts = [], warnings = [], audit }: Heading): Promise<ReportIndex> {
    if ((await whose(file)) === 'other') {
      throw new InputError(`${file} is not a backcourt report, so it was left as it is. Move it, or write elsewhere.`);
    }
    const links = this.links();
    const linked = this.#tests.map((test, index) => ({ ...test, link: links[index] as string }));
    const tests = linked.sort(
      ({ summary: a }, { summary: b }) =>
        urgency(a) - urgency(b) || (a.file ?? '').localeCompare(b.file ?? '', 'en') || a.startedAt - b.startedAt,
    );
    const index = { title, facts, warnings, audit, tests: tests.map(({ summary, link }) => ({ ...summary, link })) };
    // Base64 has no "<", so no captured text can end its element.
    const blocks = [pack(index), ...tests.map(({ packed }) => packed)].map(
      (packed) => `<script type="application/gzip">${packed}</script>\n`,
    );
    const { start, end } = await pageFrame('report');
    await writeFileAtomic(file, [start, ...blocks, end]).catch((cause: NodeJS.ErrnoException) => {
      throw new InputError(`${file}: it cannot be written (${cause.code}).`, { cause });
    });
    return index;
  }
}

const pack = (data: object): string => gzipSync(JSON.stringify(data)).toString('base64');

function urgency({ outcome, rules }: TestSummary): number {
  return [
    isFailure(outcome),
    outcome === 'not-run',
    outcome === 'retried',
    rules.length > 0,
    outcome === 'not-judged',
    outcome === 'passed',
    true,
  ].indexOf(true);
}

export async function removeReport(file: string): Promise<void> {
  if ((await whose(file)) === 'ours') await rm(file, { force: true });
}

async function whose(file: string): Promise<'ours' | 'other' | undefined> {
  const handle = await open(file).catch(() => undefined);
  if (!handle) return undefined;
  const head = await handle.read(Buffer.alloc(2048)).catch(() => undefined);
  await handle.close();
  return head?.buffer.includes('<meta name="generator" content="backcourt">') ? 'ours' : 'other';
}
