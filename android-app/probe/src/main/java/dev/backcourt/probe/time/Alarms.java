package dev.backcourt.probe.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** The alarms that this process has set. */
public final class Alarms {
  /** Nothing tells when the system has rung an alarm by itself, so it is given this long. */
  private static final long SYSTEM_DELIVERY_MS = 250;

  private static final Map<Object, Next> byTarget = new HashMap<>();
  private static final List<Ringing> ringing = new ArrayList<>();

  private Alarms() {}

  public static synchronized void add(Alarm alarm) {
    if (alarm.target() == null) return;
    remove(alarm.target());
    Next next = new Next(alarm);
    byTarget.put(alarm.target(), next);
    Deadlines.add(next);
  }

  /** @param target a pending intent or a listener */
  public static synchronized void remove(Object target) {
    Next next = byTarget.remove(target);
    if (next != null) Deadlines.remove(next);
  }

  public static synchronized void removeAll() {
    for (Object target : new ArrayList<>(byTarget.keySet())) remove(target);
  }

  /** The alarms that are due and may not have reached the app. */
  public static synchronized List<Delivery> deliveries() {
    for (Next next : new ArrayList<>(byTarget.values())) {
      if (next.alarm.realDueMs() <= SystemTime.realMs()) fallDue(next);
    }
    for (Iterator<Ringing> each = ringing.iterator(); each.hasNext(); ) if (each.next().awaited() == null) each.remove();
    return new ArrayList<Delivery>(ringing);
  }

  private static synchronized void fallDue(Next next) {
    Alarm alarm = next.alarm;
    if (byTarget.get(alarm.target()) != next) return;
    remove(alarm.target());
    boolean isLeftToSystem = SystemTime.isImminent(alarm.realDueMs());
    Ringing delivery = new Ringing(alarm.describe(), isLeftToSystem ? alarm.realDueMs() + SYSTEM_DELIVERY_MS : Long.MAX_VALUE);
    ringing.add(delivery);
    if (isLeftToSystem ? alarm.pass() : alarm.ring(delivery)) add(alarm);
  }

  private static final class Next extends Deadline {
    final Alarm alarm;

    Next(Alarm alarm) {
      super(SystemTime.nanosUntil(alarm.appDueMs()));
      this.alarm = alarm;
    }

    @Override
    protected String describe() {
      return alarm.describe();
    }

    @Override
    protected void ringEarly() {
      fallDue(this);
    }

    @Override
    protected void rangOnTime() {
      fallDue(this);
    }
  }

  /** Running it ends the wait. */
  private static final class Ringing implements Delivery, Runnable {
    private final String what;
    private volatile long untilRealMs;

    Ringing(String what, long untilRealMs) {
      this.what = what;
      this.untilRealMs = untilRealMs;
    }

    @Override
    public void run() {
      untilRealMs = 0;
    }

    @Override
    public String awaited() {
      return SystemTime.realMs() < untilRealMs ? what + " is ringing" : null;
    }
  }
}
