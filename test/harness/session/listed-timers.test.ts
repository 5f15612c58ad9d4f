import assert from 'node:assert/strict';
import { worthListing } from '../../../harness/session/listed-timers.js';

const url = 'https://api.example.test/feed';
const call = { request: { method: 'GET', url } };
const watchdog = 'a wait of thread Okio Watchdog, in okio.AsyncTimeout$Companion';
const listed = (names, open) =>
  worthListing(
    names.map((what) => ({ dueAt: 1, what })),
    open,
  ).map(({ what }) => what);

describe('the timers that a failure lists', () => {
  it("leave out libraries' upkeep", () => {
    const own = [
      'a post of com.example.Feed',
      'a scheduled io.reactivex.rxjava3.internal.schedulers.ScheduledDirectTask',
    ];
    const upkeep = [
      'a repeating io.reactivex.rxjava3.internal.schedulers.IoScheduler$CachedWorkerPool',
      'a wait of thread OkHttp TaskRunner, in okhttp3.internal.concurrent.TaskRunner',
      'a post of androidx.profileinstaller.ProfileInstallerInitializer$$ExternalSyntheticLambda1',
    ];
    assert.deepEqual(listed([...upkeep, watchdog, ...own], []), own);
  });

  it("have OkHttp's watchdog only for a call that it may time out", () => {
    assert.deepEqual(listed([watchdog], [call]), [`OkHttp's next check of its timeouts, with GET ${url} open`]);
    assert.deepEqual(listed([watchdog], [{ ...call, stream: { kind: 'websocket' } }]), []);
    assert.deepEqual(listed([watchdog, `the read timeout of ${url}`], [call]), [`the read timeout of ${url}`]);
  });
});
