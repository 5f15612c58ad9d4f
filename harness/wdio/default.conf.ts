// The config of `backcourt test` when the user has none. Everything comes from its flags.
import { withBackcourt } from './config.js';
import { withOverrides } from './options.js';

export const config = withBackcourt({ backcourt: withOverrides({}) });
