package dev.backcourt.probe.hooks;

import dev.backcourt.probe.WallClock;
import dev.backcourt.probe.weave.SwapsStaticCall;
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
import java.time.ZoneOffset;
import java.time.ZonedDateTime;

/** The stepped wall time for {@code java.time}. Each class has its own holder, since all the methods are named {@code now}. */
public final class JavaTimeHooks {
  private JavaTimeHooks() {}

  @SwapsStaticCall(Clock.class)
  public static Clock system(ZoneId zone) {
    return new SteppedClock(zone);
  }

  @SwapsStaticCall(Clock.class)
  public static Clock systemUTC() {
    return system(ZoneOffset.UTC);
  }

  @SwapsStaticCall(Clock.class)
  public static Clock systemDefaultZone() {
    return system(ZoneId.systemDefault());
  }

  public static final class OfInstant {
    @SwapsStaticCall(Instant.class)
    public static Instant now() {
      return Instant.now().plusMillis(WallClock.offsetMs());
    }
  }

  public static final class OfLocalDate {
    @SwapsStaticCall(LocalDate.class)
    public static LocalDate now() {
      return LocalDate.now(systemDefaultZone());
    }

    @SwapsStaticCall(LocalDate.class)
    public static LocalDate now(ZoneId zone) {
      return LocalDate.now(system(zone));
    }
  }

  public static final class OfLocalTime {
    @SwapsStaticCall(LocalTime.class)
    public static LocalTime now() {
      return LocalTime.now(systemDefaultZone());
    }

    @SwapsStaticCall(LocalTime.class)
    public static LocalTime now(ZoneId zone) {
      return LocalTime.now(system(zone));
    }
  }

  public static final class OfLocalDateTime {
    @SwapsStaticCall(LocalDateTime.class)
    public static LocalDateTime now() {
      return LocalDateTime.now(systemDefaultZone());
    }

    @SwapsStaticCall(LocalDateTime.class)
    public static LocalDateTime now(ZoneId zone) {
      return LocalDateTime.now(system(zone));
    }
  }

  public static final class OfOffsetDateTime {
    @SwapsStaticCall(OffsetDateTime.class)
    public static OffsetDateTime now() {
      return OffsetDateTime.now(systemDefaultZone());
    }

    @SwapsStaticCall(OffsetDateTime.class)
    public static OffsetDateTime now(ZoneId zone) {
      return OffsetDateTime.now(system(zone));
    }
  }

  public static final class OfZonedDateTime {
    @SwapsStaticCall(ZonedDateTime.class)
    public static ZonedDateTime now() {
      return ZonedDateTime.now(systemDefaultZone());
    }

    @SwapsStaticCall(ZonedDateTime.class)
    public static ZonedDateTime now(ZoneId zone) {
      return ZonedDateTime.now(system(zone));
    }
  }

  public static final class OfOffsetTime {
    @SwapsStaticCall(OffsetTime.class)
    public static OffsetTime now() {
      return OffsetTime.now(systemDefaultZone());
    }

    @SwapsStaticCall(OffsetTime.class)
    public static OffsetTime now(ZoneId zone) {
      return OffsetTime.now(system(zone));
    }
  }

  public static final class OfYear {
    @SwapsStaticCall(Year.class)
    public static Year now() {
      return Year.now(systemDefaultZone());
    }

    @SwapsStaticCall(Year.class)
    public static Year now(ZoneId zone) {
      return Year.now(system(zone));
    }
  }

  public static final class OfYearMonth {
    @SwapsStaticCall(YearMonth.class)
    public static YearMonth now() {
      return YearMonth.now(systemDefaultZone());
    }

    @SwapsStaticCall(YearMonth.class)
    public static YearMonth now(ZoneId zone) {
      return YearMonth.now(system(zone));
    }
  }

  public static final class OfMonthDay {
    @SwapsStaticCall(MonthDay.class)
    public static MonthDay now() {
      return MonthDay.now(systemDefaultZone());
    }

    @SwapsStaticCall(MonthDay.class)
    public static MonthDay now(ZoneId zone) {
      return MonthDay.now(system(zone));
    }
  }

  private static final class SteppedClock extends Clock {
    private final ZoneId zone;

    SteppedClock(ZoneId zone) {
      this.zone = zone;
    }

    @Override
    public ZoneId getZone() {
      return zone;
    }

    @Override
    public Clock withZone(ZoneId other) {
      return new SteppedClock(other);
    }

    @Override
    public Instant instant() {
      return OfInstant.now();
    }
  }
}
