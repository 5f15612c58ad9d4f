package dev.backcourt.probe.hooks;

import dev.backcourt.probe.time.TimedWait;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * One of the platform's waits, held to its time limit in app time. The probe has no lambdas, so each is a subclass.
 *
 * @param <X> what else the wait may throw
 */
abstract class LimitedWait<T, X extends Exception> {
  private final String kind;
  private final long limitNanos;
  private TimedWait wait;

  LimitedWait(String kind, long limit, TimeUnit unit) {
    this.kind = kind;
    limitNanos = unit.toNanos(limit);
  }

  /** Makes the app's own call, with its own limit. */
  abstract T block() throws InterruptedException, TimeoutException, X;

  final T orThrow() throws InterruptedException, TimeoutException, X {
    wait = TimedWait.begin(kind, limitNanos);
    try {
      return block();
    } catch (InterruptedException interrupt) {
      wait.rethrowUnlessTimedOut(interrupt);
      throw new TimeoutException();
    } finally {
      wait.end();
    }
  }

  /** For a wait that tells of a timeout by its result. */
  final T orElse(T timedOut) throws InterruptedException, X {
    try {
      return orThrow();
    } catch (TimeoutException skipped) {
      return timedOut;
    }
  }

  final long leftNanos() {
    return wait.leftNanos();
  }
}
