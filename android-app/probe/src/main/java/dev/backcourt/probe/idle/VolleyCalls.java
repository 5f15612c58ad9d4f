package dev.backcourt.probe.idle;

import dev.backcourt.probe.volley.Queues;
import dev.backcourt.probe.volley.Requests;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;

/** Volley's open requests, its threads, and the threads that wait for its results. */
public final class VolleyCalls implements Source {
  public static final VolleyCalls SOURCE = new VolleyCalls();

  private final Map<Thread, Future<?>> awaited = new ConcurrentHashMap<>();

  /** A notified thread still looks asleep until it is scheduled, but its future is already done. */
  public void awaiting(Future<?> future) {
    awaited.put(Thread.currentThread(), future);
  }

  public void resumed() {
    awaited.remove(Thread.currentThread());
  }

  @Override
  public String busy(Look look) {
    for (Map.Entry<Thread, Future<?>> wait : awaited.entrySet()) {
      if (wait.getValue().isDone()) return "thread " + wait.getKey().getName() + " has its result";
    }
    boolean isAnyWaiting = look.goal.excusesMainThread();
    if (look.goal.isRest) for (Thread thread : Queues.threads()) isAnyWaiting |= look.goal.excuses(thread);
    String busy = Requests.inFlight(look.goal.held, isAnyWaiting);
    return busy == null ? Queues.busy() : busy;
  }
}
