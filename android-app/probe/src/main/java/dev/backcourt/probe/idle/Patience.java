package dev.backcourt.probe.idle;

import dev.backcourt.probe.CountedTime;
import dev.backcourt.probe.Event;
import java.util.Map;
import java.util.WeakHashMap;

/** Stops waiting for work that never ends, such as a game loop, and says so on the timeline. */
final class Patience {
  private static final long LIMIT_MS = 3000;
  /** Nothing is known of the time between two looks that are further apart. The clock also steps back, as time is excused. */
  private static final long MAX_GAP_MS = 300;

  private final Map<Object, Wait> waits = new WeakHashMap<>();

  private final long limitMs;
  private final boolean tells;

  Patience() {
    this(LIMIT_MS, true);
  }

  /** @param tells false for what only may be work, so that giving up on it is no news */
  Patience(long limitMs, boolean tells) {
    this.limitMs = limitMs;
    this.tells = tells;
  }

  private static final class Wait {
    long seenAtMs = CountedTime.nowMs();
    long lastedMs;
  }

  /** Returns {@code busy} until the subject has been busy for too long. Null means that it rests, and starts it afresh. */
  synchronized String judge(Object subject, String busy) {
    if (busy == null) {
      waits.remove(subject);
      return null;
    }
    if (hasGivenUp(subject)) return null;
    if (!waits.containsKey(subject)) waits.put(subject, new Wait());
    Wait wait = waits.get(subject);
    long now = CountedTime.nowMs();
    wait.lastedMs += Math.max(-MAX_GAP_MS, Math.min(now - wait.seenAtMs, MAX_GAP_MS));
    wait.seenAtMs = now;
    if (wait.lastedMs < limitMs) return busy;
    if (tells) new Event("not-awaited").put("work", busy).put("afterMs", limitMs).emit();
    return null;
  }

  synchronized boolean hasGivenUp(Object subject) {
    return waits.containsKey(subject) && waits.get(subject).lastedMs >= limitMs;
  }
}
