package dev.backcourt.probe;

import java.util.ArrayList;
import java.util.List;

/** Packs events into entries of logcat. A write costs much the same whatever its length, and each line is shown by itself. */
final class LogEntries {
  /** Logcat cuts an entry at about 4 KB, so a longer event is left out of it. */
  static final int MAX_CHARS = 3500;

  private LogEntries() {}

  static List<String> of(List<String> events) {
    List<String> entries = new ArrayList<>();
    StringBuilder entry = new StringBuilder();
    for (String event : events) {
      if (event.length() > MAX_CHARS) continue;
      if (entry.length() + 1 + event.length() > MAX_CHARS && entry.length() > 0) {
        entries.add(entry.toString());
        entry.setLength(0);
      }
      if (entry.length() > 0) entry.append('\n');
      entry.append(event);
    }
    if (entry.length() > 0) entries.add(entry.toString());
    return entries;
  }
}
