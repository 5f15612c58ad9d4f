package dev.backcourt.probe;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.backcourt.probe.hooks.ExecutorHooks;
import dev.backcourt.probe.idle.Dispatchers;
import dev.backcourt.probe.idle.HandOffs;
import dev.backcourt.probe.volley.Queues;
import dev.backcourt.probe.volley.Requests;
import dev.backcourt.probe.volley.VolleyCall;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.After;
import org.junit.Test;

public class IdleTest {
  private static final Set<String> NOTHING_HELD = Collections.emptySet();

  private final Queues.Queue queue = Queues.of(new Object());

  @After
  public void endCalls() {
    Requests.end("first");
    Requests.end("second");
  }

  @Test
  public void attemptOnTheWire_isBusyUnlessHeld() {
    Set<String> firstHeld = sending("first");
    assertNotNull(Requests.inFlight(NOTHING_HELD, false));
    assertNull(Requests.inFlight(firstHeld, false));
    sending("second");
    assertNotNull(Requests.inFlight(firstHeld, false));
  }

  @Test
  public void requestBetweenAttempts_isBusyUnlessItMayWaitBehindAHeldOne() {
    queued("second").taken = true;
    assertNotNull(Requests.inFlight(NOTHING_HELD, false));
    Set<String> firstHeld = sending("first");
    assertNull(Requests.inFlight(firstHeld, false));
  }

  @Test
  public void twinOrRequestInAStoppedQueue_cannotMove() {
    VolleyCall equal = queued("first");
    equal.taken = true;
    equal.waitsForEqual = true;
    queued("second");
    assertNull(Requests.inFlight(NOTHING_HELD, false));
  }

  @Test
  public void taskWhoseThreadHasNotWoken_isSeenUntilItRuns() throws Exception {
    Semaphore wake = new Semaphore(0);
    ExecutorService executor = Executors.newSingleThreadExecutor(work -> new Thread(() -> {
      wake.acquireUninterruptibly();
      work.run();
    }));
    FutureTask<String> task = new FutureTask<>(() -> "done");
    ExecutorHooks.execute(executor, task);
    assertNotNull(HandOffs.SOURCE.busy(null));
    wake.release();
    assertEquals("done", task.get());
    assertNull(HandOffs.SOURCE.busy(null));
    executor.shutdown();
  }

  @Test
  public void queuedTask_canStillBeRemovedByIdentity() throws InterruptedException {
    ThreadPoolExecutor pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(1);
    CountDownLatch started = new CountDownLatch(1);
    Semaphore finish = new Semaphore(0);
    ExecutorHooks.execute(pool, () -> {
      started.countDown();
      finish.acquireUninterruptibly();
    });
    started.await();
    Runnable queued = () -> {};
    ExecutorHooks.execute(pool, queued);
    assertNull(HandOffs.SOURCE.busy(null));
    assertTrue(pool.remove(queued));
    finish.release();
    pool.shutdown();
  }

  @Test
  public void parkedThread_isBusyFromItsWakeUntilItRuns() {
    assertTrue(Dispatchers.SOURCE.parking(Long.MAX_VALUE));
    assertNull(Dispatchers.SOURCE.busy(null));
    Dispatchers.SOURCE.waking(Thread.currentThread());
    assertNotNull(Dispatchers.SOURCE.busy(null));
    Dispatchers.SOURCE.resumed();
    assertNull(Dispatchers.SOURCE.busy(null));
  }

  private VolleyCall queued(String request) {
    VolleyCall call = new VolleyCall("GET", "http://a.test/", queue);
    Requests.begin(request, call);
    return call;
  }

  /** Returns what the harness would list if it held the reply. */
  private Set<String> sending(String tag) {
    VolleyCall call = queued(tag);
    call.beginAttempt();
    return Collections.singleton(call.attemptTag);
  }
}
