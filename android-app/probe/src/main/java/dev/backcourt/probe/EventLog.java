package dev.backcourt.probe;

import dev.backcourt.probe.time.AppClock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** Numbers each event, and queues it for the control line. The app's threads hold its lock only to add to the queue. */
public final class EventLog {
  /** Reached only if the harness stops reading. The oldest events go, so a later one always shows the gap. */
  private static final int MAX_QUEUED_CHARS = 16 << 20;

  public static final EventLog SHARED = new EventLog();

  /** Null while there is no harness to take them. */
  private Queue<Event> queued;
  private int queuedChars;
  private volatile int last;

  private volatile String run = "none";
  private String prefix;
  private long epochMs;
  private long openedNanos;

  /** Event times count on from the harness's clock, so they share an axis with the journal on any device. */
  synchronized void open(String run, long harnessEpochMs) {
    this.run = run;
    prefix = "{\"v\":1,\"run\":\"" + run + "\",\"seq\":";
    epochMs = harnessEpochMs;
    openedNanos = AppClock.nanoTime();
    queued = new ArrayDeque<>();
  }

  synchronized void close() {
    queued = null;
  }

  synchronized void append(Event event) {
    if (queued == null) return;
    event.seq = ++last;
    event.nanos = AppClock.nanoTime();
    queued.add(event);
    queuedChars += event.chars;
    while (queuedChars > MAX_QUEUED_CHARS) queuedChars -= queued.remove().chars;
  }

  /** The {@code at} of an event at this {@link AppClock#nanoTime}. */
  long timeOf(long nanos) {
    return epochMs + (nanos - openedNanos) / 1000000;
  }

  /** Names this process in events and attempt tags. */
  public String run() {
    return run;
  }

  public int last() {
    return last;
  }

  /** The events that have come since the last call, each as a line of JSON. */
  List<String> take() {
    List<String> lines = new ArrayList<>();
    StringBuilder json = new StringBuilder(256);
    for (Event event : takeQueued()) {
      json.setLength(0);
      json.append(prefix).append(event.seq).append(",\"at\":").append(timeOf(event.nanos));
      event.writeTo(json);
      lines.add(json.append('}').toString());
    }
    return lines;
  }

  private synchronized Queue<Event> takeQueued() {
    if (queued == null) return new ArrayDeque<>();
    Queue<Event> taken = queued;
    queued = new ArrayDeque<>();
    queuedChars = 0;
    return taken;
  }
}
