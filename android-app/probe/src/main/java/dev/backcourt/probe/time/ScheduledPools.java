package dev.backcourt.probe.time;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** The platform hides some scheduled pools behind a wrapper. An executor of the app's own ends in a woven call on one. */
public final class ScheduledPools {
  private static final Map<Executor, ScheduledThreadPoolExecutor> wrapped =
      Collections.synchronizedMap(new WeakHashMap<Executor, ScheduledThreadPoolExecutor>());

  private ScheduledPools() {}

  public static ScheduledExecutorService note(ScheduledExecutorService wrapper, ScheduledExecutorService inner) {
    ScheduledThreadPoolExecutor pool = of(inner);
    if (pool != null) wrapped.put(wrapper, pool);
    return wrapper;
  }

  /** Null for any other executor. */
  public static ScheduledThreadPoolExecutor of(Executor executor) {
    if (executor instanceof ScheduledThreadPoolExecutor) return (ScheduledThreadPoolExecutor) executor;
    boolean mayWrap = executor instanceof ScheduledExecutorService && executor.getClass().getName().startsWith("java.");
    return mayWrap ? wrapped.get(executor) : null;
  }
}
