package dev.backcourt.probe.time;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** How long a scheduled task has left in app time. Its pool counts on the platform's clock, which never skips. */
public final class FutureDelays {
  private static final Map<ScheduledFuture<?>, Long> skippedWhenArmed =
      Collections.synchronizedMap(new WeakHashMap<ScheduledFuture<?>, Long>());

  private FutureDelays() {}

  static void armed(ScheduledFuture<?> future, Deadline deadline) {
    skippedWhenArmed.put(future, deadline.skippedWhenArmed);
  }

  public static long of(ScheduledFuture<?> future, TimeUnit unit) {
    Long skipped = skippedWhenArmed.get(future);
    if (skipped == null) return future.getDelay(unit);
    return unit.convert(future.getDelay(TimeUnit.NANOSECONDS) - (AppClock.skippedNanos() - skipped), TimeUnit.NANOSECONDS);
  }
}
