package dev.backcourt.probe.idle;

import dev.backcourt.probe.EventLog;
import java.util.Collections;
import java.util.concurrent.atomic.AtomicInteger;
import org.json.JSONObject;

/** Decides whether the app is idle: nothing in it can move on without a held reply, a timer or the user. */
public final class Barrier {
  private static final Source MAIN_LOOPER = new MainLooper();
  /** Work that waits is asked for before work that runs, so that a task which starts in between is seen by one of them. */
  private static final Source[] SOURCES = {
    new DueTimers(),
    new Deliveries(),
    ConnectionCalls.SOURCE,
    VolleyCalls.SOURCE,
    OkHttpCalls.SOURCE,
    Streams.SOURCE,
    UnhookedCalls.SOURCE,
    Lifecycle.SOURCE,
    HandOffs.SOURCE,
    Dispatchers.SOURCE,
    Loopers.SOURCE,
    RunningThreads.SOURCE,
    new WokenThreads(),
    MAIN_LOOPER,
    Inputs.SOURCE,
  };
  /** What lies between an input and the screen that it leads to. */
  private static final Source[] SCREEN_SOURCES = {Lifecycle.SOURCE, MAIN_LOOPER, Inputs.SOURCE};

  private static final int MAX_PAUSE_MS = 12;
  /** An animation may hand work on in every frame, as one that decodes its pictures does. */
  private static final int MAX_FRAMES = 30;

  private static final AtomicInteger moves = new AtomicInteger();
  private static final Patience patience = new Patience();
  /** How many looks in a row have found the app busy. */
  private static int busyLooks;

  private Barrier() {}

  /** Work has passed from one thread to another, perhaps to one that has already been looked at. */
  static void moved() {
    moves.incrementAndGet();
  }

  /** Returns null once the app is idle or at rest, or else what it was still doing after {@code waitMs}. */
  public static String await(Goal goal, int waitMs) throws InterruptedException {
    long deadline = System.nanoTime() + waitMs * 1000000L;
    while (true) {
      int before = EventLog.SHARED.last();
      String busy = lookAcrossFrames(goal);
      if (busy == null && EventLog.SHARED.last() == before) {
        busyLooks = 0;
        return null;
      }
      if (System.nanoTime() - deadline > 0) return busy == null ? "it keeps logging events" : busy;
      // No callback says that a thread has blocked, so the states are sampled, and less often as the work goes on.
      if (busy != null) Thread.sleep(Math.min(1 + busyLooks++ / 20, MAX_PAUSE_MS));
    }
  }

  /** Returns null once the expected input has come and the screen has followed, whatever else the app is doing. */
  public static String awaitScreen() throws InterruptedException {
    Look look = new Look(new Goal(Collections.<String>emptySet(), new JSONObject(), false), false);
    String busy = ask(SCREEN_SOURCES, look);
    // The input may have come, and started an activity, in the course of the first look.
    if (busy == null) busy = ask(SCREEN_SOURCES, look);
    if (busy == null) busy = Lifecycle.SOURCE.busy(look);
    if (busy != null) Thread.sleep(MAX_PAUSE_MS);
    else for (int frames = 0; frames < Frames.UNSEEN; frames++) Frames.letOnePass();
    return busy;
  }

  /** A frame after which work changed hands is no part of a mere animation, so the count of frames begins again. */
  private static String lookAcrossFrames(Goal goal) throws InterruptedException {
    String busy = lookTwice(goal);
    if (goal.excusesMainThread()) return busy;
    int quietFrames = 0;
    for (int frames = 0; busy == null && frames < MAX_FRAMES && Frames.isAwaited(quietFrames, goal); frames++) {
      int before = moves.get();
      Frames.letOnePass();
      busy = lookTwice(goal);
      quietFrames = moves.get() == before ? quietFrames + 1 : 0;
    }
    return busy;
  }

  /** One look could miss work in transit. Two, with no move between them, show a moment at which all was still. */
  private static String lookTwice(Goal goal) throws InterruptedException {
    int before = moves.get();
    goal.begin();
    Look first = new Look(goal, false);
    String busy = ask(SOURCES, first);
    if (busy == null) busy = ask(SOURCES, new Look(goal, true));
    if (busy != null) return busy;
    // A thread may also start another and end, before either is looked at.
    boolean still = moves.get() == before && first.threads().equals(Look.listThreads());
    return patience.judge(moves, still ? null : "it keeps handing work between threads");
  }

  private static String ask(Source[] sources, Look look) throws InterruptedException {
    for (Source source : sources) {
      String busy = source.busy(look);
      if (busy != null) return busy;
    }
    return null;
  }
}
