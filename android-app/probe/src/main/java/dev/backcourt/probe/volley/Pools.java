package dev.backcourt.probe.volley;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.Numbering;
import java.util.ArrayList;
import java.util.List;

/**
 * Reports each loan and return. The caller holds a lock across the pool's call and its event, so events come in the
 * order that the pool saw. The lists are the pool's real contents, oldest first, not a model of them.
 */
public final class Pools {
  private static final Numbering pools = new Numbering();
  private static final Numbering buffers = new Numbering();

  private Pools() {}

  public static void lent(Object pool, int limitBytes, int askedBytes, byte[] buffer, List<?> after) {
    boolean reused = buffers.has(buffer);
    event("pool-take", pool, limitBytes, buffer, after).put("askedBytes", askedBytes).put("reused", reused).emit();
  }

  public static void returned(Object pool, int limitBytes, byte[] buffer, List<?> before, List<?> after) {
    // A finalizer in Volley returns null at any moment, which would make an idle app look busy.
    if (buffer == null && Thread.currentThread().getName().startsWith("Finalizer")) return;
    // The pool evicts from the old end, so what is gone is a prefix of what it held.
    boolean kept = !after.isEmpty() && after.get(after.size() - 1) == buffer;
    List<Integer> evicted = new ArrayList<>();
    for (Object old : before.subList(0, before.size() + (kept ? 1 : 0) - after.size())) evicted.add(buffers.of(old));
    event("pool-return", pool, limitBytes, buffer, after).put("kept", kept).put("evicted", evicted).emit();
  }

  private static Event event(String type, Object pool, int limitBytes, byte[] buffer, List<?> contents) {
    Event event = new Event(type).put("pool", pools.of(pool));
    Call call = Call.current();
    if (call != null) event.put("request", call.id);
    if (buffer != null) event.put("buffer", buffers.of(buffer));
    int pooledBytes = 0;
    for (Object pooled : contents) pooledBytes += ((byte[]) pooled).length;
    return event
        .put("bytes", buffer == null ? 0 : buffer.length)
        .put("pooledBytes", pooledBytes)
        .put("limitBytes", limitBytes);
  }
}
