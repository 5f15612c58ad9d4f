import { withBackcourt } from 'backcourt/wdio';

export const config = withBackcourt({ waitforTimeout: 200, backcourt: { app: 'set by a flag' } });
