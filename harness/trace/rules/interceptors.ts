import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import { perRequest, type Rule } from './rule.js';

export const interceptorCrash: Rule = {
  needs: 'attempts',
  clients: ['okhttp'],
  harm: "OkHttp throws it again on its dispatcher's thread, where no catch around the call can reach it, so the app closes.",
  fix: 'Throw only IOException from an interceptor, an Authenticator or a Dns. Make your own exceptions extend it, and wrap any other.',
  find: (timeline) =>
    perRequest(timeline, (request) => {
      const stack = request.deliveries.find((delivery) => delivery.stack)?.stack;
      if (!stack || !ofType(request.events, 'dispatch').some(({ enqueued }) => enqueued)) return undefined;
      const top = stack.trim().split('\n').slice(0, 4).join('\n');
      return `${nameOf(request)} was enqueued, and its chain of interceptors threw something other than an IOException: ${top}`;
    }),
};
