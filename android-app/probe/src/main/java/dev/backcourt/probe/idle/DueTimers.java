package dev.backcourt.probe.idle;

import dev.backcourt.probe.time.Deadlines;
import dev.backcourt.probe.time.SocketTimeout;
import dev.backcourt.probe.time.TimedWait;

/** Timers that are due, but whose threads have not got to them. */
final class DueTimers implements Source {
  private final Patience patience = new Patience();

  @Override
  public String busy(Look look) {
    if (Deadlines.ringDue()) Barrier.moved();
    if (SocketTimeout.isAnyOverdue()) return "a read is timing out";
    TimedWait wait = TimedWait.overdue();
    return wait == null ? null : patience.judge(wait, "thread " + wait.threadName() + " is waking");
  }
}
