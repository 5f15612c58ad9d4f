package dev.backcourt.probe.hooks;

import com.android.volley.toolbox.ByteArrayPool;
import dev.backcourt.probe.Call;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.Fields;
import dev.backcourt.probe.Numbering;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.weave.SwapsCall;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;

/**
 * Reports each loan and return. The pool's own lock is held across the call and its event, so events
 * come in the order that the pool saw, and they describe its real contents, not a model of them.
 */
public final class PoolHooks {
  private static final Field BY_LAST_USE = Fields.find(ByteArrayPool.class, "mBuffersByLastUse");
  private static final Field POOLED_BYTES = Fields.find(ByteArrayPool.class, "mCurrentSize");
  private static final Field LIMIT_BYTES = Fields.find(ByteArrayPool.class, "mSizeLimit");
  private static final Numbering pools = new Numbering();
  private static final Numbering buffers = new Numbering();

  private PoolHooks() {}

  @SwapsCall
  public static byte[] getBuf(ByteArrayPool pool, int askedBytes) {
    synchronized (pool) {
      byte[] buffer = pool.getBuf(askedBytes);
      try {
        boolean reused = buffers.has(buffer);
        event("pool-take", pool, buffer).put("askedBytes", askedBytes).put("reused", reused).emit();
      } catch (Throwable fault) {
        Probe.report(fault);
      }
      return buffer;
    }
  }

  @SwapsCall
  public static void returnBuf(ByteArrayPool pool, byte[] buffer) {
    synchronized (pool) {
      List<Object> gone = contents(pool);
      pool.returnBuf(buffer);
      // A finalizer in Volley returns null at any moment, which would make an idle app look busy.
      if (buffer == null && Thread.currentThread().getName().startsWith("Finalizer")) return;
      try {
        List<Object> after = contents(pool);
        // The pool evicts from the old end, so what is gone is a prefix of what it held.
        boolean kept = !after.isEmpty() && after.get(after.size() - 1) == buffer;
        List<Integer> evicted = new ArrayList<>();
        for (Object old : gone.subList(0, gone.size() + (kept ? 1 : 0) - after.size())) evicted.add(buffers.of(old));
        event("pool-return", pool, buffer).put("kept", kept).put("evicted", evicted).emit();
      } catch (Throwable fault) {
        Probe.report(fault);
      }
    }
  }

  private static Event event(String type, ByteArrayPool pool, byte[] buffer) throws IllegalAccessException {
    Event event = new Event(type).put("pool", pools.of(pool));
    Call call = Call.current();
    if (call != null) event.put("request", call.id);
    if (buffer != null) event.put("buffer", buffers.of(buffer));
    return event
        .put("bytes", buffer == null ? 0 : buffer.length)
        .put("pooledBytes", POOLED_BYTES.getInt(pool))
        .put("limitBytes", LIMIT_BYTES.getInt(pool));
  }

  private static List<Object> contents(ByteArrayPool pool) {
    try {
      return new ArrayList<Object>((List<?>) BY_LAST_USE.get(pool));
    } catch (Throwable fault) {
      Probe.report(fault);
      return new ArrayList<>();
    }
  }
}
