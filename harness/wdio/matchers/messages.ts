import type { Exchange, StreamMessage } from '../../../common/exchange/exchange.js';
import { exchangeLine } from '../../../common/exchange/line.js';
import { show } from '../../../common/show.js';
import { plural } from '../../../common/text.js';
import type { Match } from '../../../server/index.js';
import {
  compileMatch,
  describeMatch,
  compileMessageMatch,
  UnjudgedError,
  type MatchRules,
} from '../../../server/match/route.js';
import { streamRows } from '../../report/messages.js';
import type { Evidence } from '../../trace/rules/rule.js';
import type { Timeline } from '../../trace/types.js';
import { allRequests, noVerdict } from './claim.js';
import { againstCount, atLeastOnce, boundOf, couldTip, describeCount, lacksCount, type Count } from './count.js';
import { matcher, type WaitOptions } from './matcher.js';
import { nearestAmong, nearestTo } from './nearest.js';
import { counted, fitOrDoubt } from './traffic.js';

type MessageMatch = NonNullable<MatchRules['body']>;

const bytesOf = ({ text = '', base64 }: StreamMessage): Buffer =>
  base64 === undefined ? Buffer.from(text) : Buffer.from(base64, 'base64');

/** Why the app may have sent more than the journal has, and how many more at most. */
function unseenOn({ stream }: Exchange): { why: string; most: number }[] {
  const { omitted = 0, stalledAt } = stream ?? {};
  const tooMany = `${plural(omitted, 'message')} passed that the journal had no room to keep. Make the claim sooner.`;
  return [
    omitted > 0 && { why: tooMany, most: omitted },
    stalledAt !== undefined && {
      why: 'The server reads nothing from a stalled stream. Make the claim before the stall.',
      most: Infinity,
    },
    stream?.end?.how === 'limit' && {
      why: 'The stream was ended at a size limit, with messages unread.',
      most: Infinity,
    },
  ].flatMap((unseen) => unseen || []);
}

function evidenceOf(sockets: Exchange[], { requests }: Timeline): Evidence {
  const skipped = sockets.length > 3 ? [`(${plural(sockets.length - 3, 'earlier WebSocket')} not shown)`] : [];
  const shown = sockets.slice(-3);
  const lines = shown.flatMap((socket) => [exchangeLine(socket), ...streamRows(socket).map(({ text }) => `  ${text}`)]);
  return {
    text: [...skipped, ...lines].join('\n'),
    requests: requests.filter(({ arrivals }) => arrivals.some((arrival) => shown.includes(arrival))),
  };
}

export const messageMatchers = {
  /** Messages that fit reached the server, on the WebSockets of this route. With no `message`, any counts. */
  toHaveSentMessage: matcher(
    counted,
    ({ times = atLeastOnce }, route: Match, given?: MessageMatch | ({ times?: Count } & WaitOptions)) => {
      const message = given as MessageMatch | undefined;
      const isOnRoute = compileMatch(route);
      const fits = message === undefined ? () => true : compileMessageMatch(message);
      const place = describeMatch(route);
      return {
        expected: `${describeCount(times, 'message')}${message === undefined ? '' : ` like ${show(message)}`} on ${place}`,
        bound: boundOf(times),
        judge(timeline) {
          const exchanges = [...(timeline.earlierStreams ?? []), ...timeline.exchanges];
          const onRoute = exchanges.filter(({ stream, request }) => stream && isOnRoute(request));
          const sockets = onRoute.filter(({ stream }) => stream?.kind === 'websocket');
          if (sockets.length === 0) {
            const other = onRoute.length > 0 ? ', only an event stream, on which an app cannot send' : '';
            const elsewhere = exchanges.flatMap((exchange) =>
              exchange.stream?.kind === 'websocket' ? { exchange, request: exchange.request } : [],
            );
            return {
              holds: undefined,
              received: `no WebSocket on ${place}${other}`,
              evidence: () => allRequests(timeline),
              nearest: () => nearestTo(route, elsewhere, timeline),
            };
          }
          const sent = sockets.flatMap(({ stream }) => stream?.messages.filter(({ from }) => from === 'app') ?? []);
          const verdicts = sent.map((each) => fitOrDoubt(() => fits(bytesOf(each))));
          const count = verdicts.filter((verdict) => verdict === true).length;
          const doubts = [
            ...sockets.flatMap(unseenOn),
            ...verdicts.flatMap((verdict) =>
              verdict instanceof UnjudgedError ? { why: verdict.message, most: 1 } : [],
            ),
          ];
          const evidence = (): Evidence => evidenceOf(sockets, timeline);
          const most = doubts.reduce((sum, doubt) => sum + doubt.most, 0);
          if (doubts[0] && couldTip(count, most, times)) return { ...noVerdict(doubts[0].why), evidence };
          const received = `${plural(count, 'such message')}${message === undefined ? '' : `, of ${sent.length} that it sent`}`;
          const others = (): Buffer[] => sent.filter((_, index) => verdicts[index] === false).map(bytesOf);
          const nearest =
            message !== undefined && lacksCount(count, times)
              ? () => nearestAmong('message', message, others(), sockets)
              : undefined;
          return { ...againstCount(count, times), received, evidence, nearest };
        },
      };
    },
    { mayOmitLast: true },
  ),
};
