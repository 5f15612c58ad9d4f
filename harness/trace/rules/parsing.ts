import { ifKnown, ofType } from '../events.js';
import { nameOf } from '../target.js';
import type { TimelineRequest } from '../types.js';
import { header, perRequest, type Rule } from './rule.js';

/** An empty 200 where JSON was promised really is broken; the other successes need no body. */
const needsNoBody = (status: number): boolean => status > 200 && status < 300;

function gotEmptySuccess({ arrivals }: TimelineRequest): boolean {
  const reply = arrivals.at(-1)?.response;
  return !!reply && needsNoBody(reply.status) && reply.bodyBytes === 0;
}

export const emptyBodyParseError: Rule = {
  needs: 'parsing',
  concerns: gotEmptySuccess,
  harm: 'The call worked, but the app reports a failure, and the user may repeat it.',
  fix: {
    volley:
      'Treat an empty body as success in parseNetworkResponse, or use a StringRequest where there is nothing to parse.',
    any: 'Where there is nothing to parse, have the Retrofit method return Unit or Call<Void>. If the body is optional, return Response<T>, with a converter that gives null for an empty one.',
  },
  find: (timeline) =>
    perRequest(timeline, (request) => {
      const parse = ofType(request.events, 'parse').find(
        ({ error, bodyBytes, status }) =>
          error &&
          needsNoBody(status) &&
          (ifKnown(bodyBytes) === undefined ? gotEmptySuccess(request) : bodyBytes === 0),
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
