package dev.backcourt.testapp.javalibrary;

import com.google.gson.Gson;
import java.text.DateFormat;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;

/** The patterns that libcore's SimpleDateFormat treats in its own way. */
final class Dates {
  private static final Date MOMENT = Date.from(Instant.parse("2026-01-02T15:04:05.078Z"));

  private Dates() {}

  private static final class OwnFormat extends SimpleDateFormat {
    private static final long serialVersionUID = 1;

    OwnFormat() {
      super("HH:mmZ", Locale.US);
    }

    @Override
    public Date parse(String text, ParsePosition position) {
      return super.parse(text, position);
    }
  }

  static void report() {
    read("yyyy-MM-dd'T'HH:mm:ssZ", "2026-01-02T10:00:00+02:00", "2026-01-02T10:00:00-0230", "2026-01-02T10:00:00Z");
    read("HH:mm:ss.SSSZ", "10:00:00.123456+01:00", "10:00:00.5+01:00");
    read("HHmmssSS", "10000025");
    read("HH:mmXX", "10:00+02:00", "10:01Z");
    read("HH:mmXXX", "10:02+0200");
    read("HH:mm z", "10:00 GMT", "10:00 GMT+0100", "10:00 PST", "10:00 CET");
    Report.of("a subclass", () -> new OwnFormat().parse("10:00+02:00").toInstant());
    Report.of("after a parse", () -> {
      SimpleDateFormat format = new SimpleDateFormat("ss.S z", Locale.US);
      ParsePosition position = new ParsePosition(2);
      format.parse("> 05.123456 PST, more", position);
      return List.of(position.getIndex(), format.getTimeZone().getID(), format.toPattern());
    });
    write("UTC", "S SS SSS SSSSSS", "MMMMM EEEEE ccc cccc", "h 'o''clock'B", "''S''", "EEE, dd MMM yyyy HH:mm:ss zzz", "q");
    write("Europe/Berlin", "Z ZZZZ ZZZZZ", "z, zzzz");
    write("America/Los_Angeles", "z");
    Report.of("date and time", () -> DateFormat.getDateTimeInstance().format(MOMENT));
    Report.of("Gson", () -> new Gson().toJson(MOMENT));
  }

  private static void read(String pattern, String... texts) {
    for (String text : texts) Report.of(text, () -> new SimpleDateFormat(pattern, Locale.US).parse(text).toInstant());
  }

  private static void write(String zone, String... patterns) {
    for (String pattern : patterns) {
      Report.of(pattern, () -> {
        SimpleDateFormat format = new SimpleDateFormat(pattern);
        format.setTimeZone(TimeZone.getTimeZone(zone));
        return format.format(MOMENT);
      });
    }
  }
}
