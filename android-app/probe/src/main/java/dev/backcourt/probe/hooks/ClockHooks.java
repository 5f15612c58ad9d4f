package dev.backcourt.probe.hooks;

import dev.backcourt.probe.WallClock;
import dev.backcourt.probe.weave.RunsAfterNew;
import dev.backcourt.probe.weave.SwapsStaticCall;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;

/** Shows the stepped wall time to the app. Timers use the monotonic clocks, which a step leaves alone. */
public final class ClockHooks {
  private ClockHooks() {}

  @SwapsStaticCall(System.class)
  public static long currentTimeMillis() {
    return WallClock.nowMs();
  }

  @RunsAfterNew
  public static void step(Date date) {
    date.setTime(WallClock.nowMs());
  }

  @RunsAfterNew
  public static void step(GregorianCalendar calendar) {
    stepped(calendar);
  }

  @RunsAfterNew
  public static void step(GregorianCalendar calendar, TimeZone zone) {
    stepped(calendar);
  }

  @RunsAfterNew
  public static void step(GregorianCalendar calendar, Locale locale) {
    stepped(calendar);
  }

  @RunsAfterNew
  public static void step(GregorianCalendar calendar, TimeZone zone, Locale locale) {
    stepped(calendar);
  }

  @SwapsStaticCall(Calendar.class)
  public static Calendar getInstance() {
    return stepped(Calendar.getInstance());
  }

  @SwapsStaticCall(Calendar.class)
  public static Calendar getInstance(TimeZone zone) {
    return stepped(Calendar.getInstance(zone));
  }

  @SwapsStaticCall(Calendar.class)
  public static Calendar getInstance(Locale locale) {
    return stepped(Calendar.getInstance(locale));
  }

  @SwapsStaticCall(Calendar.class)
  public static Calendar getInstance(TimeZone zone, Locale locale) {
    return stepped(Calendar.getInstance(zone, locale));
  }

  private static Calendar stepped(Calendar calendar) {
    calendar.setTimeInMillis(WallClock.nowMs());
    return calendar;
  }
}
