import { digest } from '../../../common/cache-dir.js';
import { groupBy } from '../../../common/lists.js';
import { withoutNumbers } from '../results/mask.js';
import type { TestSummary } from './types.js';

type Named = Pick<TestSummary, 'title' | 'suite' | 'file' | 'outcome' | 'startedAt' | 'planned'>;

/** The numbers of masks depend on what else the test saw. */
function nameOf({ file, suite, title }: Named): string {
  const words = withoutNumbers(title)
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ['test'];
  return `${words.join('-').slice(0, 60)}-${digest(withoutNumbers(JSON.stringify([file, suite, title]))).slice(0, 8)}`;
}

/** The name of each test in the page's address. It depends on no other test, but for those with an equal title. */
export function linksOf(tests: Named[]): string[] {
  const links = new Map<Named, string>();
  for (const namesakes of groupBy(tests, nameOf)) {
    let [place, tries] = [1, 0];
    for (const test of namesakes.sort((a, b) => (a.planned ?? 0) - (b.planned ?? 0) || a.startedAt - b.startedAt)) {
      const link = place > 1 ? `${nameOf(test)}-${place}` : nameOf(test);
      links.set(test, test.outcome === 'retried' ? `${link}-try-${++tries}` : link);
      if (test.outcome !== 'retried') [place, tries] = [place + 1, 0];
    }
  }
  return tests.map((test) => links.get(test) as string);
}
