package dev.backcourt.probe.time;

/**
 * The moment, in app time, at which one of the app's timers is due. The real timer stays armed, so an app whose time is
 * never skipped runs as it always does. After a skip the real one would be late, and the deadline rings in its place.
 */
public abstract class Deadline {
  /** About 70 years. Apps write a wait with no end as the largest number that there is. */
  static final long NEVER_NANOS = Long.MAX_VALUE / 4;

  volatile long dueNanos;
  final long skippedWhenArmed;

  /** Make it before the real timer is armed. */
  protected Deadline(long delayNanos) {
    skippedWhenArmed = AppClock.skippedNanos();
    dueNanos = System.nanoTime() + skippedWhenArmed + Math.min(delayNanos, 2 * NEVER_NANOS);
  }

  /** @param skippedWhenArmed the skipped time that the real timer has allowed for */
  Deadline(long dueNanos, long skippedWhenArmed) {
    this.dueNanos = dueNanos;
    this.skippedWhenArmed = skippedWhenArmed;
  }

  /** The kind of timer and whose it is, for a message. A class goes last, where the harness looks for a minified name. */
  protected abstract String describe();

  /** False once it has run or was cancelled. It is asked under a lock, so it must not block. */
  protected boolean isPending() {
    return true;
  }

  /** On a thread of the probe, so it must hand any of the app's work to the thread that would have done it. */
  protected abstract void ringEarly();

  /** The real timer was in time. This comes at some later moment, but before any skip. */
  protected void rangOnTime() {}

  final boolean isOvertaken() {
    return skippedWhenArmed != AppClock.skippedNanos();
  }

  final long remainingNanos() {
    return dueNanos - AppClock.nanoTime();
  }
}
