package dev.backcourt.probe.hooks;

import com.android.volley.toolbox.ByteArrayPool;
import dev.backcourt.probe.Fields;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.volley.Pools;
import dev.backcourt.probe.weave.SwapsCall;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;

/** Passes on each loan and return, under the pool's own lock. */
public final class PoolHooks {
  private static final Field BY_LAST_USE = Fields.find(ByteArrayPool.class, "mBuffersByLastUse");
  private static final Field LIMIT_BYTES = Fields.find(ByteArrayPool.class, "mSizeLimit");

  private PoolHooks() {}

  @SwapsCall
  public static byte[] getBuf(ByteArrayPool pool, int askedBytes) {
    synchronized (pool) {
      byte[] buffer = pool.getBuf(askedBytes);
      try {
        Pools.lent(pool, LIMIT_BYTES.getInt(pool), askedBytes, buffer, contents(pool));
      } catch (Throwable fault) {
        Probe.report(fault);
      }
      return buffer;
    }
  }

  @SwapsCall
  public static void returnBuf(ByteArrayPool pool, byte[] buffer) {
    synchronized (pool) {
      List<Object> before = contents(pool);
      pool.returnBuf(buffer);
      try {
        Pools.returned(pool, LIMIT_BYTES.getInt(pool), buffer, before, contents(pool));
      } catch (Throwable fault) {
        Probe.report(fault);
      }
    }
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
