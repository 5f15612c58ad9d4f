package dev.backcourt.probe.time;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A thread that is blocked with a time limit. Every such wait ends on an interrupt, so that is how it is ended early, and
 * the hook turns the interrupt into what a timeout would have given.
 */
public class TimedWait extends Deadline {
  /** The innermost of each thread: a future of the app's own may park, say. */
  private static final Map<Thread, TimedWait> waits = new ConcurrentHashMap<>();

  final Thread thread = Thread.currentThread();
  private final String kind;
  private TimedWait outer;
  private boolean hasEnded;
  private boolean wasInterrupted;

  protected TimedWait(String kind, long nanos) {
    super(nanos);
    this.kind = kind;
  }

  /** Call {@link #end} in a {@code finally}. A wait of no length never blocks, so it is not followed. */
  public static TimedWait begin(String kind, long nanos) {
    TimedWait wait = new TimedWait(kind, nanos);
    if (nanos > 0) wait.begin();
    return wait;
  }

  public final void begin() {
    if (remainingNanos() > NEVER_NANOS) return;
    outer = waits.put(thread, this);
    Deadlines.add(this);
  }

  /** Returns if the interrupt only stood for the time limit. */
  public final synchronized void rethrowUnlessTimedOut(InterruptedException interrupt) throws InterruptedException {
    if (!wasInterrupted) throw interrupt;
    wasInterrupted = false;
  }

  public final void end() {
    synchronized (this) {
      hasEnded = true;
      // The wait ended by itself just as it was interrupted.
      if (wasInterrupted) Thread.interrupted();
    }
    if (waits.get(thread) != this) return;
    // In this order, so that a look finds it overdue or else learns that it has ended.
    Deadlines.remove(this);
    if (outer == null) waits.remove(thread);
    else waits.put(thread, outer);
  }

  /** What is left of the time limit, in app time. */
  public final long leftNanos() {
    return remainingNanos();
  }

  /** Whether only time, or another thread, can move this one on. */
  public static boolean isWaiting(Thread thread) {
    TimedWait wait = waits.get(thread);
    return wait != null && wait.remainingNanos() > 0 && thread.getState() == Thread.State.TIMED_WAITING;
  }

  public static boolean isSleeping(Thread thread) {
    return waits.get(thread) instanceof Sleep;
  }

  /** One whose time is up but whose thread has not come back, or null. One that waits for its lock is left to the holder. */
  public static TimedWait overdue() {
    for (TimedWait wait : waits.values()) {
      Thread.State state = wait.thread.getState();
      boolean needsLock = !(wait instanceof Sleep) && (state == Thread.State.BLOCKED || state == Thread.State.WAITING);
      if (wait.remainingNanos() <= 0 && !needsLock) return wait;
    }
    return null;
  }

  public final String threadName() {
    return thread.getName();
  }

  @Override
  protected final String describe() {
    return kind + " of " + Names.ofWaiting(thread);
  }

  @Override
  protected final synchronized void ringEarly() {
    if (!hasEnded) wake();
  }

  /** Runs under this object's lock. */
  protected void wake() {
    wasInterrupted = true;
    thread.interrupt();
  }
}
