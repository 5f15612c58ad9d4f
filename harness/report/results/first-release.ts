import type { Explanation, ReportedFinding } from './format.js';

/** For a test that the first release saved, which kept only the message. The wording here is that release's. */
export function explanationIn(message: string, findings: ReportedFinding[]): Explanation {
  const requests = [...message.matchAll(/^Request (\d+):/gm)].map(([, number]) => Number(number));
  const [summary = ''] = message.split(
    /\n+(?:Request \d+:|Requests in this test:|\(\d+ earlier|This may be why:|Harm:)/,
  );
  return { summary, requests, byFindings: findings.some(({ rule }) => message.startsWith(`[${rule}] `)) };
}
