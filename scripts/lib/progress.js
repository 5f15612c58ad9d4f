/**
 * Announces a slow step on stderr, and then how long it took. `work` gets a function that says what it is doing now:
 * a terminal shows that on one live line, and a log gets a line at most every ten seconds.
 */
export async function step(title, work) {
  const out = process.stderr;
  const startedAt = Date.now();
  const elapsed = () => `${Math.round((Date.now() - startedAt) / 1000)} s`;
  let detail = '';
  const status = () => `${title}: ${detail && `${detail}, `}${elapsed()}`;
  const clearLine = out.isTTY ? '\r\x1b[K' : '';

  out.write(out.isTTY ? title : `${title}\n`);
  const ticker = out.isTTY
    ? setInterval(() => out.write(clearLine + status().slice(0, (out.columns || 80) - 1)), 250)
    : setInterval(() => out.write(`  ${status()}\n`), 10_000);
  try {
    const result = await work((text) => (detail = text));
    out.write(`${clearLine}${title}: done in ${elapsed()}\n`);
    return result;
  } catch (error) {
    out.write(clearLine);
    throw error;
  } finally {
    clearInterval(ticker);
  }
}
