import type { Exchange } from '../../common/exchange/exchange.js';
import { exchangeLine } from '../../common/exchange/line.js';
import { messageCount } from '../../common/exchange/stream.js';
import { printable } from '../../common/text.js';
import type { MockServer } from '../../server/index.js';
import { messageLine } from './messages.js';

/** Of each stream. The line of its end has the full count. */
const loggedMessages = 100;

/** Tells when a stream opens or stalls, and of its messages. Its end is told as that of any exchange is. */
export function logStreams(server: MockServer, log: (line: string) => void): void {
  const say = ({ id }: Exchange, text: string): void => log(printable(`[stream ${id}] ${text}`));
  server.on('exchange', (exchange) => {
    if (exchange.stream && !exchange.stream.end) say(exchange, exchangeLine(exchange, exchange.request.url));
  });
  server.on('message', (exchange, message) => {
    const count = exchange.stream ? messageCount(exchange.stream) : 0;
    if (count <= loggedMessages) say(exchange, messageLine(exchange, message));
    else if (count === loggedMessages + 1)
      say(exchange, 'Its later messages are not logged. The dashboard shows them.');
  });
}
