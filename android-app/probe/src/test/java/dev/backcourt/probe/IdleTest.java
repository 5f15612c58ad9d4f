package dev.backcourt.probe;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.backcourt.probe.hooks.ExecutorHooks;
import dev.backcourt.probe.idle.Dispatchers;
import dev.backcourt.probe.idle.HandOffs;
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
  private static final Set<String> FIRST_HELD = Collections.singleton("first");

  private final Queues.Queue queue = Queues.of(new Object());

  @After
  public void endCalls() {
    Calls.end("first");
    Calls.end("second");
  }

  @Test
  public void attemptOnTheWire_isBusyUnlessHeld() {
    sending("first");
    assertNotNull(Calls.inFlight(NOTHING_HELD));
    assertNull(Calls.inFlight(FIRST_HELD));
    sending("second");
    assertNotNull(Calls.inFlight(FIRST_HELD));
  }

  @Test
  public void requestBetweenAttempts_isBusyUnlessItMayWaitBehindAHeldOne() {
    Calls.begin("second", queue).taken = true;
    assertNotNull(Calls.inFlight(NOTHING_HELD));
    sending("first");
    assertNull(Calls.inFlight(FIRST_HELD));
  }

  @Test
  public void twinOrRequestInAStoppedQueue_cannotMove() {
    Call equal = Calls.begin("first", queue);
    equal.taken = true;
    equal.waitsForEqual = true;
    Calls.begin("second", queue);
    assertNull(Calls.inFlight(NOTHING_HELD));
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

  private void sending(String tag) {
    Call call = Calls.begin(tag, queue);
    call.attemptThread = Thread.currentThread();
    call.attemptTag = tag;
  }
}
