package dev.backcourt.probe;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** Numbers each event, logs it, and keeps it until the harness has it, because logcat may lose lines. */
final class EventLog {
  /** Logcat cuts an entry at about 4 KB. A longer event is left out, and reaches the harness by a resend. */
  private static final int MAX_LINE_CHARS = 3500;
  private static final int MAX_KEPT_CHARS = 16 << 20;
  private static final int BACKLOG_CHARS = 4 << 20;

  static final EventLog SHARED = new EventLog();

  interface Output {
    void write(String line);

    /** The harness has not collected for a while, and should before events are dropped. */
    void backlog();
  }

  /** The app's threads take only this lock, and only to add to a list. Everything else is guarded by the log itself. */
  private final Object intake = new Object();
  private List<Event> unwritten;
  private volatile int last;

  private final ArrayDeque<String> kept = new ArrayDeque<>();
  private int lastWritten;
  private int keptChars;
  private boolean backlogReported;
  private Output output;
  private String prefix;
  private long epochMs;
  private long openedNanos;

  /** Event times count on from the harness's clock, so they share an axis with the journal on any device. */
  synchronized void open(String run, long harnessEpochMs, Output destination) {
    prefix = "{\"v\":1,\"run\":\"" + run + "\",\"seq\":";
    epochMs = harnessEpochMs;
    openedNanos = System.nanoTime();
    output = destination;
    replaceUnwritten(new ArrayList<Event>());
  }

  /** With no harness to collect them, events would only pile up. */
  void close() {
    replaceUnwritten(null);
  }

  void append(Event event) {
    synchronized (intake) {
      if (unwritten == null) return;
      event.seq = ++last;
      event.nanos = System.nanoTime();
      unwritten.add(event);
    }
  }

  /** The {@code at} of an event at this {@link System#nanoTime}. */
  synchronized long timeOf(long nanos) {
    return epochMs + (nanos - openedNanos) / 1000000;
  }

  int last() {
    return last;
  }

  /** Logs the events that have come since the last call. */
  synchronized void write() {
    if (lastWritten == last) return;
    StringBuilder json = new StringBuilder(256);
    for (Event event : takeUnwritten()) {
      json.setLength(0);
      json.append(prefix).append(event.seq).append(",\"at\":").append(timeOf(event.nanos));
      event.writeTo(json);
      String line = json.append('}').toString();
      if (line.length() <= MAX_LINE_CHARS) output.write(line);
      kept.add(line);
      lastWritten = event.seq;
      keptChars += line.length();
      while (keptChars > MAX_KEPT_CHARS) keptChars -= kept.remove().length();
    }
    if (keptChars > BACKLOG_CHARS && !backlogReported) {
      backlogReported = true;
      output.backlog();
    }
  }

  /** The harness holds every event up to this number. */
  synchronized void acknowledge(int seq) {
    while (!kept.isEmpty() && firstKept() <= seq) keptChars -= kept.remove().length();
    backlogReported &= keptChars > BACKLOG_CHARS;
  }

  /** The kept events from this number on. Dropped ones are simply absent; the harness sees the gap. */
  synchronized List<String> from(int seq) {
    write();
    List<String> lines = new ArrayList<>(kept);
    return lines.subList(Math.min(Math.max(seq - firstKept(), 0), lines.size()), lines.size());
  }

  private int firstKept() {
    return lastWritten - kept.size() + 1;
  }

  private List<Event> takeUnwritten() {
    synchronized (intake) {
      List<Event> taken = unwritten;
      if (taken == null) return new ArrayList<>();
      unwritten = new ArrayList<>();
      return taken;
    }
  }

  private void replaceUnwritten(List<Event> list) {
    synchronized (intake) {
      unwritten = list;
    }
  }
}
