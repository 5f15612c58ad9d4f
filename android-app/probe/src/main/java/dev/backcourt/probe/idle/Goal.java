package dev.backcourt.probe.idle;

import android.os.Looper;
import dev.backcourt.probe.time.Deadlines;
import dev.backcourt.probe.time.TimedWait;
import java.util.Set;
import org.json.JSONArray;
import org.json.JSONObject;

/** What a barrier waits for: idle, or else rest, at which a call may still be waiting for time to pass. */
public final class Goal {
  /** The tags of the attempts that wait for the server. For rest, that takes in delayed and stalled replies. */
  final Set<String> held;
  /** What the server has sent on each event stream, by tag: {@code SentStreams} in harness/session/control-line.ts. */
  final JSONObject streams;

  final boolean isRest;
  /** The bytes that each WebSocket and HTTP/2 connection had passed at the last look. */
  JSONArray connections = new JSONArray();
  /** Whether the last look let something pass for rest that idle would have waited out. */
  private boolean foundWait;
  private int timerChanges;

  public Goal(Set<String> held, JSONObject streams, boolean isRest) {
    this.held = held;
    this.streams = streams;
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

  public JSONArray connections() {
    return connections;
  }

  /** Whether to let any wait pass. */
  boolean excusesWait() {
    foundWait |= isRest;
    return isRest;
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
