package dev.backcourt.testapp.everyhook;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;

final class Clocks {
  static Object[] calendars(TimeZone zone, Locale locale) {
    return new Object[] {
      System.currentTimeMillis(), new Date(),
      new GregorianCalendar(), new GregorianCalendar(zone), new GregorianCalendar(locale), new GregorianCalendar(zone, locale),
      Calendar.getInstance(), Calendar.getInstance(zone), Calendar.getInstance(locale), Calendar.getInstance(zone, locale),
    };
  }

  static Object[] javaTime(ZoneId zone) {
    return new Object[] {
      Clock.system(zone), Clock.systemUTC(), Clock.systemDefaultZone(), Instant.now(),
      LocalDate.now(), LocalDate.now(zone),
      LocalTime.now(), LocalTime.now(zone),
      LocalDateTime.now(), LocalDateTime.now(zone),
      OffsetDateTime.now(), OffsetDateTime.now(zone),
      OffsetTime.now(), OffsetTime.now(zone),
      ZonedDateTime.now(), ZonedDateTime.now(zone),
      Year.now(), Year.now(zone),
      YearMonth.now(), YearMonth.now(zone),
      MonthDay.now(), MonthDay.now(zone),
    };
  }

  /** Its constructor calls a hooked one twice: on itself while it is not yet ready, and on a new object. */
  static final class Stamp extends Date {
    private static final long serialVersionUID = 1;
    final Date made = new Date();
  }
}
