package dev.backcourt.probe.volley;

import dev.backcourt.probe.Probe;
import dev.backcourt.probe.weave.Placed;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** The hooks on a minified ByteArrayPool. A monitor cannot be held from one hook to the next, so they have a lock. */
public final class MinifiedPools {
  private static final ReentrantLock lock = new ReentrantLock();

  /** A call of the pool that has not returned. */
  private static final class Use {
    Object pool;
    int askedBytes;
    byte[] buffer;
    List<?> before;
    boolean hasLock;
  }

  private MinifiedPools() {}

  @Placed
  public static Object lending(Object pool, int askedBytes) {
    Use use = begin(pool);
    use.askedBytes = askedBytes;
    return use;
  }

  @Placed
  public static void lent(Object token, byte[] buffer) {
    Use use = (Use) token;
    try {
      Pools.lent(use.pool, limitOf(use.pool), use.askedBytes, buffer, contentsOf(use.pool));
    } catch (Throwable fault) {
      Probe.report(fault);
    }
    end(use);
  }

  @Placed
  public static Object returning(Object pool, byte[] buffer) {
    Use use = begin(pool);
    use.buffer = buffer;
    try {
      if (pool != null) use.before = contentsOf(pool);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
    return use;
  }

  @Placed
  public static void returned(Object token) {
    Use use = (Use) token;
    try {
      Pools.returned(use.pool, limitOf(use.pool), use.buffer, use.before, contentsOf(use.pool));
    } catch (Throwable fault) {
      Probe.report(fault);
    }
    end(use);
  }

  @Placed
  public static void threw(Object token, Throwable error) {
    end((Use) token);
  }

  /** A thread that has the pool's monitor must not wait for one that wants it, and keeps the others out already. */
  private static Use begin(Object pool) {
    Use use = new Use();
    use.pool = pool;
    use.hasLock = pool != null && !Thread.holdsLock(pool);
    if (use.hasLock) lock.lock();
    return use;
  }

  private static void end(Use use) {
    if (use.hasLock) lock.unlock();
  }

  private static int limitOf(Object pool) throws ReflectiveOperationException {
    Copy copy = Copy.of(pool);
    return copy.limit == null ? Integer.parseInt(copy.onlyLimit) : (int) copy.limit.numberFrom(pool);
  }

  private static List<?> contentsOf(Object pool) throws ReflectiveOperationException {
    synchronized (pool) {
      return new ArrayList<Object>((List<?>) Copy.of(pool).pooled.from(pool));
    }
  }
}
