package dev.backcourt.probe.time;

import dev.backcourt.probe.Probe;
import dev.backcourt.probe.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Every deadline of the process, and the skipping of time. */
public final class Deadlines {
  private static final int FEWEST_TO_PRUNE = 256;
  private static final Comparator<Deadline> SOONEST_FIRST = new Comparator<Deadline>() {
    @Override
    public int compare(Deadline one, Deadline other) {
      return Long.signum(one.dueNanos - other.dueNanos);
    }
  };

  private static final Set<Deadline> all = new LinkedHashSet<>();
  /** Held from the moment when a due deadline leaves the set until it has rung, which keeps their order. */
  private static final Object RINGING = new Object();

  private static int pruneAt = FEWEST_TO_PRUNE;
  private static volatile int changes;
  private static Thread ringer;

  private Deadlines() {}

  public static void add(Deadline deadline) {
    if (deadline.remainingNanos() > Deadline.NEVER_NANOS) return;
    synchronized (all) {
      all.add(deadline);
      changes++;
      if (deadline.isOvertaken()) all.notifyAll();
      if (all.size() < pruneAt) return;
      prune();
      pruneAt = Math.max(FEWEST_TO_PRUNE, 2 * all.size());
    }
  }

  public static void remove(Deadline deadline) {
    synchronized (all) {
      all.remove(deadline);
      changes++;
    }
  }

  /** Grows whenever a timer is set or ends. */
  public static int changes() {
    return changes;
  }

  /** Moves app time on, and rings what is then due. The harness never skips past a deadline that it knows of. */
  public static void skip(long ms) {
    if (ms == 0) return;
    synchronized (RINGING) {
      ringDue();
      synchronized (all) {
        AppClock.skip(ms);
        if (ringer == null) ringer = startRinger();
        all.notifyAll();
      }
      ringDue();
    }
  }

  /** Returns whether any rang early. */
  public static boolean ringDue() {
    synchronized (RINGING) {
      boolean rangEarly = false;
      for (Deadline deadline : takeDue()) {
        boolean isEarly = deadline.isOvertaken();
        try {
          if (isEarly) deadline.ringEarly();
          else deadline.rangOnTime();
        } catch (RuntimeException fault) {
          Probe.report(fault);
        }
        rangEarly |= isEarly;
      }
      DelayedMessage.moveRung();
      return rangEarly;
    }
  }

  /** What is known of a deadline outside this package. */
  public static final class Pending {
    public final long dueNanos;
    public final String what;

    private Pending(Deadline deadline) {
      dueNanos = deadline.dueNanos;
      what = deadline.describe();
    }
  }

  public static List<Pending> soonest(int most) {
    List<Deadline> sorted;
    synchronized (all) {
      prune();
      sorted = new ArrayList<>(all);
    }
    Collections.sort(sorted, SOONEST_FIRST);
    List<Pending> soonest = new ArrayList<>();
    for (Deadline deadline : sorted.subList(0, Math.min(most, sorted.size()))) soonest.add(new Pending(deadline));
    return soonest;
  }

  private static List<Deadline> takeDue() {
    List<Deadline> due = new ArrayList<>();
    synchronized (all) {
      prune();
      long now = AppClock.nanoTime();
      for (Deadline deadline : all) if (deadline.dueNanos - now <= 0) due.add(deadline);
      for (Deadline deadline : due) remove(deadline);
    }
    Collections.sort(due, SOONEST_FIRST);
    return due;
  }

  private static void prune() {
    for (Iterator<Deadline> each = all.iterator(); each.hasNext(); ) {
      if (each.next().isPending()) continue;
      each.remove();
      changes++;
    }
  }

  /** Real time goes on after a skip, and brings the overtaken deadlines nearer. */
  private static Thread startRinger() {
    return Threads.start("timers", new Runnable() {
      @Override
      public void run() {
        try {
          while (true) {
            awaitOvertaken();
            ringDue();
          }
        } catch (InterruptedException processEnds) {
          // No timer outlives it.
        }
      }
    });
  }

  private static void awaitOvertaken() throws InterruptedException {
    synchronized (all) {
      long nanos = Deadline.NEVER_NANOS;
      for (Deadline deadline : all) if (deadline.isOvertaken()) nanos = Math.min(nanos, deadline.remainingNanos());
      TimeUnit.NANOSECONDS.timedWait(all, nanos);
    }
  }
}
