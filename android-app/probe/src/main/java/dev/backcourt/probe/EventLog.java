package dev.backcourt.probe;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** Numbers each event, logs it, and keeps it until the harness has it, because logcat may lose lines. */
final class EventLog {
  /** Logcat cuts an entry at about 4 KB. A longer event is left out, and reaches the harness by a resend. */
  private static final int MAX_LINE_CHARS = 3500;
  private static final int MAX_KEPT_CHARS = 16 << 20;
  private static final int BACKLOG_CHARS = 1 << 20;

  static final EventLog SHARED = new EventLog();

  interface Output {
    void write(String line);

    /** The harness has not collected for a while, and should before events are dropped. */
    void backlog();
  }

  private final ArrayDeque<String> kept = new ArrayDeque<>();
  private int keptChars;
  private boolean backlogReported;
  private int last;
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
  }

  void append(CharSequence fields) {
    String line;
    Output destination;
    boolean reportBacklog;
    synchronized (this) {
      destination = output;
      if (destination == null) return;
      long at = epochMs + (System.nanoTime() - openedNanos) / 1000000;
      line = new StringBuilder(fields.length() + 72)
          .append(prefix).append(++last).append(",\"at\":").append(at).append(',').append(fields).append('}').toString();
      kept.add(line);
      keptChars += line.length();
      while (keptChars > MAX_KEPT_CHARS) keptChars -= kept.remove().length();
      reportBacklog = keptChars > BACKLOG_CHARS && !backlogReported;
      backlogReported |= reportBacklog;
    }
    if (line.length() <= MAX_LINE_CHARS) destination.write(line);
    if (reportBacklog) destination.backlog();
  }

  synchronized int last() {
    return last;
  }

  /** The harness holds every event up to this number. */
  synchronized void acknowledge(int seq) {
    while (!kept.isEmpty() && firstKept() <= seq) keptChars -= kept.remove().length();
    backlogReported = false;
  }

  /** The kept events from this number on. Dropped ones are simply absent; the harness sees the gap. */
  synchronized List<String> from(int seq) {
    List<String> lines = new ArrayList<>(kept);
    return lines.subList(Math.min(Math.max(seq - firstKept(), 0), lines.size()), lines.size());
  }

  private int firstKept() {
    return last - kept.size() + 1;
  }
}
