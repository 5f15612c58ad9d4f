import type { RequestRow, Row } from './types.js';

/** A poll may be a few requests, and a line of the log. */
const longestRound = 6;
const fewestRounds = 6;

/** Marks the rounds of a poll between its first and its last, which the page folds away. */
export function markRepeats(rows: Row[]): void {
  const requests = new Map(rows.flatMap((row) => (row.kind === 'request' ? [[row.number, row] as const] : [])));
  const looks = rows.map((row, index) => {
    if (row.kind === 'step') return row.picture === undefined ? `${row.by} ${row.text}` : index;
    const { method, url, suspect, lines, exchanges } = requests.get(row.number) as RequestRow;
    const labels = lines.slice(row.first, row.first + row.count).map(({ title, app, server }) => [title, app, server]);
    return JSON.stringify([method, url, suspect, labels, exchanges.map(({ exchange }) => exchange.stub)]);
  });
  for (let start = 0; start < rows.length; start++) {
    for (let round = 1; round <= longestRound; round++) {
      let end = start + round;
      while (end < rows.length && looks[end] === looks[end - round]) end++;
      if (end - start < fewestRounds * round) continue;
      for (const row of rows.slice(start + round, end - round)) row.isRepeat = true;
      start = end - 1;
      break;
    }
  }
}
