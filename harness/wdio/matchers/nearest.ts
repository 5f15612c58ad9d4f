import { fromDifference } from '../../../common/difference.js';
import type { Exchange, JournalRequest } from '../../../common/exchange/exchange.js';
import { plainExchange } from '../../../common/exchange/json.js';
import { isSecretName } from '../../../common/secrets/names.js';
import { plural } from '../../../common/text.js';
import type { Match } from '../../../server/index.js';
import { nearestRequest, nearestText, type MatchRules, type Nearest } from '../../../server/match/route.js';
import { maskSecrets, withoutNumbers } from '../../report/results/mask.js';
import type { Evidence } from '../../trace/rules/rule.js';
import { targetName } from '../../trace/target.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';

const most = { differences: 5, searchedBytes: 64 * 1024 };

/** What was sent, with the call or the arrival that it is known from. */
export interface Candidate {
  request: Pick<JournalRequest, 'method' | 'url'> & Partial<JournalRequest>;
  call?: TimelineRequest;
  exchange?: Exchange;
}

export const noNearest: Evidence = { text: '', requests: [] };

/** A terminal's output is often a CI log. The masks have no numbers, which would not be those of the report. */
function describe(name: string, { differences }: Nearest, around: unknown): string {
  const { values, title } = maskSecrets({
    around,
    title: name,
    values: differences.slice(0, most.differences).map(({ expected, got }) => [expected, got]),
  });
  const lines = values.map(([expected = '', got = ''], index) => {
    const subject = differences[index]?.subject ?? '';
    const shown = got !== 'nothing' && !got.includes('[masked') && isSecretName(subject, got) ? '[masked]' : got;
    return `  ${subject}: expected ${fromDifference(expected, shown)}, got ${fromDifference(shown, expected)}`;
  });
  const more =
    differences.length > lines.length ? [`  and ${plural(differences.length - lines.length, 'more difference')}`] : [];
  return withoutNumbers([`Nearest:  ${title}`, ...lines, ...more].join('\n'));
}

/** Of the requests that do not fit, the one that is most like the match, and how it differs. */
export function nearestTo(match: Match, candidates: Candidate[], { requests }: Timeline): Evidence {
  const whole = candidates.filter(({ request }) => URL.canParse(request.url));
  const nearest = nearestRequest(
    match,
    whole.map(({ request }) => request),
  );
  if (!nearest) return noNearest;
  const {
    request,
    exchange,
    call = requests.find(({ arrivals }) => arrivals.some((each) => each === exchange)),
  } = whole[nearest.index] as Candidate;
  const name = `${call ? `request ${call.number}, ` : ''}${targetName(exchange?.request ?? request)}`;
  const around = (exchange ? [exchange] : (call?.arrivals ?? [])).map((each) =>
    plainExchange(each, most.searchedBytes),
  );
  return { text: describe(name, nearest, around), requests: call ? [call] : [] };
}

/** Likewise, for messages or lines that do not fit. */
export function nearestAmong(
  noun: string,
  matcher: NonNullable<MatchRules['body']>,
  texts: (string | Buffer)[],
  sockets: Exchange[] = [],
): Evidence {
  const nearest = nearestText(noun, matcher, texts);
  if (!nearest) return noNearest;
  const around = [String(texts[nearest.index]), ...sockets.map(({ request: { url, headers } }) => ({ url, headers }))];
  return { text: describe(`one of ${plural(texts.length, `other ${noun}`)}`, nearest, around), requests: [] };
}
