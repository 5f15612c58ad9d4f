package dev.backcourt.probe.idle;

import android.os.Looper;
import dev.backcourt.probe.time.Deadlines;
import dev.backcourt.probe.time.TimedWait;
import java.util.Set;

/** What a barrier waits for: idle, or else rest, at which a call may still be waiting for time to pass. */
public final class Goal {
  /** The tags of the attempts that wait for the server. For rest, that takes in delayed and stalled replies. */
  final Set<String> held;
  final boolean isRest;
  /** Whether the last look let something pass for rest that idle would have waited out. */
  private boolean foundWait;
  private int timerChanges;

  public Goal(Set<String> held, boolean isRest) {
    this.held = held;
    this.isRest = isRest;
  }

  /** Call before each pair of looks. */
  void begin() {
    foundWait = false;
    Deadlines.ringDue();
    timerChanges = Deadlines.changes();
  }

  /** If a timer was set or has ended since the last looks began, they may have missed what it started. */
  public boolean haveTimersChanged() {
    return Deadlines.changes() != timerChanges;
  }

  public boolean foundWait() {
    return foundWait;
  }

  /** Whether to let a thread pass that is waiting in the middle of some work. */
  public boolean excuses(Thread thread) {
    boolean isExcused = isRest && TimedWait.isWaiting(thread);
    foundWait |= isExcused;
    return isExcused;
  }

  /** It may also be blocked on a call, whose timeout will free it. */
  boolean excusesMainThread() {
    if (!isRest) return false;
    Thread main = Looper.getMainLooper().getThread();
    boolean isExcused = excuses(main) || (!held.isEmpty() && Dispatchers.SOURCE.isParkedForGood(main));
    foundWait |= isExcused;
    return isExcused;
  }
}
