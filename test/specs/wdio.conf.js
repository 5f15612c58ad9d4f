// What `backcourt test` runs when it is given no app and finds no config.
import { join } from 'node:path';
import { withBackcourt } from 'backcourt/wdio';

export const config = withBackcourt({
  specs: ['./*.spec.ts'],
  backcourt: {
    app: join(import.meta.dirname, '../../dist/android/sample.apk'),
    fixtures: join(import.meta.dirname, '../../fixtures'),
    findings: {
      // The sample app is sound, so any finding that a spec does not expect is a failure.
      rules: {
        'write-retried': 'fail',
        'silent-resend': 'fail',
        'write-from-cache': 'fail',
        'body-dropped': 'fail',
        'retry-burst': 'fail',
        'refresh-storm': 'fail',
        'refresh-token-reused': 'fail',
        'cache-across-users': 'fail',
        'empty-body-parse-error': 'fail',
        'charset-mismatch': 'fail',
        'pool-thrash': 'fail',
        'main-thread-wait': 'fail',
        'never-finished': 'fail',
        'refresh-deadlock': 'fail',
        'auth-loop': 'fail',
        'body-leaked': 'fail',
        'interceptor-crash': 'fail',
        'client-per-call': 'fail',
        'gzip-not-decoded': 'fail',
        'offline-cache-miss': 'fail',
        'minified-model': 'fail',
        'endless-retry': 'fail',
        'no-back-off': 'fail',
        'reconnect-loop': 'fail',
        'contract-breach': 'fail',
        'stub-drift': 'fail',
      },
    },
  },
});
