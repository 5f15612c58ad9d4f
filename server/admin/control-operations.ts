import { z } from 'zod';
import { issuerSchema } from '../fixtures/native/schema.js';
import type { MockServer } from '../server.js';
import { operation } from './operation.js';

const time = z.object({ nowMs: z.number(), offsetMs: z.number() });
const readClock = ({ clock }: MockServer): z.infer<typeof time> => ({ nowMs: clock.now(), offsetMs: clock.offsetMs });

export const controlOperations = {
  health: operation('GET /health', {
    summary: 'Tell that the server is up.',
    result: z.object({ status: z.literal('ok') }),
    run: () => ({ status: 'ok' as const }),
  }),
  reset: operation('POST /reset', {
    summary: 'Go back to how the server started, ending held and delayed replies.',
    run: ({ server }) => server.reset(),
  }),
  getClock: operation('GET /clock', {
    summary: 'Read the clock.',
    result: time,
    run: ({ server }) => readClock(server),
  }),
  advanceClock: operation('POST /clock/advance', {
    summary: 'Step the clock that dates and token lifetimes follow.',
    body: z.strictObject({ ms: z.number() }),
    result: time,
    run({ server, body }) {
      server.clock.advance(body.ms);
      return readClock(server);
    },
  }),
  setOffline: operation('PUT /offline', {
    summary: 'Drop every connection but those to the admin API, or stop doing so.',
    body: z.strictObject({ offline: z.boolean() }),
    run: ({ server, body }) => server.setOffline(body.offline),
  }),
  getCa: operation('GET /ca', {
    summary: 'Give the certificate that a client must trust for HTTPS.',
    result: z.object({ pem: z.string() }),
    run: async ({ server }) => ({ pem: await server.caCertificate() }),
  }),
  configureIssuer: operation('PUT /issuer', {
    summary: "Start the token issuer, or lay options over a fixture's.",
    body: issuerSchema,
    run: ({ server, body }) => void server.issuer(body),
  }),
  issueTokens: operation('POST /issuer/tokens', {
    summary: 'Sign a user in without a password.',
    body: z.strictObject({ subject: z.string(), scope: z.string().optional() }),
    result: z.object({
      access_token: z.string(),
      token_type: z.string(),
      expires_in: z.number(),
      refresh_token: z.string().optional(),
      scope: z.string().optional(),
    }),
    run: ({ server, body }) => server.issuer().issue(body.subject, { scope: body.scope }),
  }),
  expireTokens: operation('POST /issuer/expire', {
    summary: 'Expire the tokens given out so far; by default, the access tokens.',
    body: z.strictObject({ kind: z.enum(['access', 'refresh', 'all']).optional() }),
    run: ({ server, body }) => server.issuer().expireTokens(body.kind),
  }),
  revokeTokens: operation('POST /issuer/revoke', {
    summary: 'Revoke one token, or every sign-in.',
    body: z.strictObject({ token: z.string().optional() }),
    run: ({ server, body }) => server.issuer().revoke(body.token),
  }),
  rejectTokens: operation('PUT /issuer/rejection', {
    summary: 'Make guards refuse every token, with this error_description.',
    body: z.strictObject({ description: z.string() }),
    run: ({ server, body }) => server.issuer().rejectTokens(body.description),
  }),
  acceptTokens: operation('DELETE /issuer/rejection', {
    summary: 'Make guards accept valid tokens again.',
    run: ({ server }) => server.issuer().acceptTokens(),
  }),
};
