// The OkHttp cookbook. docs/okhttp.md tells how to run it, and on which apps.
import { withBackcourt } from 'backcourt/wdio';

export const config = withBackcourt({
  // The inner list puts all the files on one worker, which saves a start for each.
  specs: [['./*.spec.ts']],
  // The app for one version of OkHttp has the lab and no other screen.
  exclude: process.env.OKHTTP ? ['./screens.spec.ts'] : [],
  backcourt: {
    findings: {
      // Any finding that a spec does not expect is a failure.
      rules: {
        'never-arrived': 'fail',
        'write-retried': 'fail',
        'silent-resend': 'fail',
        'retry-burst': 'fail',
        'cache-across-users': 'fail',
        'empty-body-parse-error': 'fail',
        'never-finished': 'fail',
        'refresh-deadlock': 'fail',
        'auth-loop': 'fail',
        'body-leaked': 'fail',
        'interceptor-crash': 'fail',
        'client-per-call': 'fail',
        'gzip-not-decoded': 'fail',
        'offline-cache-miss': 'fail',
      },
    },
  },
});
