import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import { header, perRequest, type Rule } from './rule.js';

export const emptyBodyParseError: Rule = {
  needs: 'parsing',
  harm: 'The call worked, but the app reports a failure, and the user may repeat it.',
  fix: 'Treat an empty body as success in parseNetworkResponse, or use a StringRequest where there is nothing to parse.',
  find: (timeline) =>
    perRequest(timeline, (request) => {
      // An empty 200 where JSON was promised really is broken; the other successes need no body.
      const parse = ofType(request.events, 'parse').find(
        ({ error, bodyBytes, status }) => error && bodyBytes === 0 && status > 200 && status < 300,
      );
      return (
        parse && `${nameOf(request)} got a ${parse.status} with no body, which the app turned into a ${parse.error}.`
      );
    }),
};

export const charsetMismatch: Rule = {
  needs: 'parsing',
  clients: ['volley'],
  harm: 'Accents, symbols and other scripts are garbled on screen.',
  fix: 'Decode with HttpHeaderParser.parseCharset(headers, "UTF-8"), or have the server name its charset.',
  find: (timeline) =>
    perRequest(timeline, (request) => {
      const parse = ofType(request.events, 'parse').find(({ sent }) => sent !== undefined);
      const reply = request.arrivals.at(-1)?.response;
      const toldLatin = /charset="?(iso-8859-1|latin-?1)/i.test(header(reply?.headers, 'content-type') ?? '');
      if (!parse || !reply || toldLatin) return undefined;
      return `${nameOf(request)} was sent ${JSON.stringify(parse.sent)} in UTF-8, and the app read ${JSON.stringify(parse.read)}.`;
    }),
};
