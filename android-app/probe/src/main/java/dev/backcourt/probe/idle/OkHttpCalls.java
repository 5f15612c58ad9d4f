package dev.backcourt.probe.idle;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.okhttp.Bodies;
import dev.backcourt.probe.okhttp.OkHttpCall;
import dev.backcourt.probe.time.TimedWait;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** OkHttp's calls from their start until the chain returns, and the bodies that a thread is reading. */
public final class OkHttpCalls implements Source {
  public static final OkHttpCalls SOURCE = new OkHttpCalls();

  private final Set<OkHttpCall> open = new LinkedHashSet<>();
  private final Patience patience = new Patience();

  public synchronized void add(OkHttpCall call) {
    open.add(call);
  }

  public synchronized void remove(OkHttpCall call) {
    open.remove(call);
  }

  private synchronized List<OkHttpCall> list() {
    return new ArrayList<>(open);
  }

  @Override
  public String busy(Look look) {
    // With a reply held, a call that waits may be behind it: on a token refresh, say, or for its turn in the queue.
    Goal goal = look.goal;
    boolean isAnyHeld = Call.isAnyHeld(goal.held);
    for (Call reading : Bodies.beingRead()) isAnyHeld |= isHeld(reading, goal);
    for (OkHttpCall call : list()) isAnyHeld |= isAsleep(call.threadInApp(), goal);
    List<OkHttpCall> queued = new ArrayList<>();
    List<OkHttpCall> blocked = new ArrayList<>();
    for (OkHttpCall call : list()) {
      String tag = call.attemptTag;
      if (tag != null && goal.held.contains(tag)) continue;
      Thread thread = call.threadInApp();
      if (isAsleep(thread, goal)) continue;
      if (call.isQueued()) queued.add(call);
      else if (thread == null || isSleeping(thread)) return moving(call);
      else if (thread.getState() != Thread.State.RUNNABLE) blocked.add(call);
      else if (!isAnyHeld) return moving(call);
    }
    for (Call reading : Bodies.beingRead()) {
      if (!isHeld(reading, goal) && !isStream(reading, goal)) return moving(reading);
    }
    return isAnyHeld ? null : waiting(queued, blocked, goal);
  }

  /** A wait with no end is given up on, and so is any that keeps a queued call from starting: it may be for that call. */
  private String waiting(List<OkHttpCall> queued, List<OkHttpCall> blocked, Goal goal) {
    if (queued.isEmpty()) {
      for (OkHttpCall call : blocked) {
        Thread thread = call.threadInApp();
        if (willWake(thread)) return thread != null && goal.excuses(thread) ? null : moving(call);
      }
    }
    String busy = null;
    List<Integer> behind = new ArrayList<>();
    for (OkHttpCall call : blocked) {
      behind.add(call.id);
      String verdict = patience.judge(call, "request " + call.id + " is blocked in an interceptor or an authenticator");
      if (verdict != null) busy = verdict;
    }
    for (OkHttpCall call : queued) {
      if (patience.hasGivenUp(call)) continue;
      String verdict = patience.judge(call, "request " + call.id + " is queued");
      if (verdict == null) call.event("starved").put("behind", behind).emit();
      else busy = verdict;
    }
    return busy;
  }

  /** The others may be waiting for this one, so their time starts again. */
  private String moving(Call call) {
    for (OkHttpCall other : list()) if (!patience.hasGivenUp(other) || other == call) patience.judge(other, null);
    return "request " + call.id + " is in flight";
  }

  private static boolean isHeld(Call reading, Goal goal) {
    return goal.held.contains(reading.tagOf(reading.attempts));
  }

  /** {@link Streams} answers for it. */
  private static boolean isStream(Call reading, Goal goal) {
    String tag = reading.tagOf(reading.attempts);
    return goal.streams.has(tag) && Bodies.readerOf(tag) != null;
  }

  private static boolean isAsleep(Thread thread, Goal goal) {
    return thread != null && TimedWait.isSleeping(thread) && goal.excuses(thread);
  }

  /** The stack tells in an APK that was woven before sleeps were. */
  private static boolean isSleeping(Thread thread) {
    if (TimedWait.isSleeping(thread)) return true;
    if (thread.getState() != Thread.State.TIMED_WAITING) return false;
    StackTraceElement[] stack = thread.getStackTrace();
    return stack.length > 0 && stack[0].getMethodName().startsWith("sleep");
  }

  private static boolean willWake(Thread thread) {
    return thread == null || (thread.getState() == Thread.State.TIMED_WAITING && !Dispatchers.SOURCE.isParkedForGood(thread));
  }
}
