import { withBackcourt } from 'backcourt/wdio';

export const config = withBackcourt({
  specs: ['./*.spec.ts'],
  waitforTimeout: 300,
  backcourt: { app: 'set by a flag', lookAheadMs: 60_000 },
});
