import type { AppInfo } from '../instrument/instrument.js';

/** Why a journey may have made no request. That it made none so far is no evidence that it makes none. */
export function explainNoRequests({ permissions }: AppInfo): string {
  if (!permissions.includes('android.permission.INTERNET'))
    return 'The app lacks the INTERNET permission, so Android lets it send nothing.';
  return (
    'Nothing reached the mock before the app was idle. Add a step such as --tap NAME, or --run-for 5s for a timer ' +
    'such as a splash screen or a debounce.'
  );
}
