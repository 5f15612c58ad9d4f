import type { Exchange } from '../../common/exchange/exchange.js';
import type { Timer } from './control-line.js';

/** What libraries do for themselves, which neither sends a request nor changes the screen. */
const upkeep = [
  // OkHttp closes spare connections on these threads, whose names begin with a class that a minifier may rename.
  /^a wait of thread \S+ (ConnectionPool|TaskRunner)\b/,
  / io\.reactivex\.\S*\.(IoScheduler\$CachedWorkerPool|SchedulerPoolFactory\$\w+)$/,
  / androidx\.profileinstaller\./,
];
/** It keeps all of OkHttp's timeouts, and sleeps on after the last call has ended. */
const watchdog = /^a wait of thread Okio Watchdog\b/;

/** The app's timers that a reader could care about, while these exchanges are open. */
export function worthListing(timers: Timer[], open: Exchange[]): Timer[] {
  // A WebSocket has no read timeout, and another client's is a timer of its own.
  const call = open.find(
    ({ request, stream }) =>
      stream?.kind !== 'websocket' && !timers.some(({ what }) => what === `the read timeout of ${request.url}`),
  )?.request;
  return timers.flatMap(({ dueAt, what }) => {
    if (upkeep.some((pattern) => pattern.test(what))) return [];
    if (!watchdog.test(what)) return { dueAt, what };
    return call ? { dueAt, what: `OkHttp's next check of its timeouts, with ${call.method} ${call.url} open` } : [];
  });
}
