package dev.backcourt.testapp.clients;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.LongSupplier;

/** The year, by each way there is to ask. */
final class Clocks {
  private Clocks() {}

  static Map<String, Integer> years() {
    LongSupplier reference = System::currentTimeMillis;
    Map<String, Integer> years = new LinkedHashMap<>();
    years.put("currentTimeMillis", yearOf(System.currentTimeMillis()));
    years.put("a method reference", yearOf(reference.getAsLong()));
    years.put("Date", yearOf(new Date().getTime()));
    years.put("Calendar", Calendar.getInstance().get(Calendar.YEAR));
    years.put("Calendar in a zone", GregorianCalendar.getInstance(TimeZone.getDefault()).get(Calendar.YEAR));
    years.put("GregorianCalendar", new GregorianCalendar().get(Calendar.YEAR));
    years.put("GregorianCalendar in a zone", new GregorianCalendar(TimeZone.getDefault(), Locale.US).get(Calendar.YEAR));
    years.put("Instant", yearOf(Instant.now().toEpochMilli()));
    years.put("Clock", yearOf(Clock.systemUTC().millis()));
    years.put("LocalDate", LocalDate.now().getYear());
    years.put("LocalDateTime", LocalDateTime.now(ZoneOffset.UTC).getYear());
    years.put("OffsetDateTime", OffsetDateTime.now().getYear());
    years.put("ZonedDateTime", ZonedDateTime.now().getYear());
    years.put("Year", Year.now().getValue());
    years.put("YearMonth", YearMonth.now().getYear());
    return years;
  }

  private static int yearOf(long epochMs) {
    return Instant.ofEpochMilli(epochMs).atZone(ZoneOffset.UTC).getYear();
  }
}
