package dev.backcourt.probe.volley;

import dev.backcourt.probe.Call;

/** A call with its place in a RequestQueue. */
public final class VolleyCall extends Call {
  public final Queues.Queue queue;
  /** Waits for an equal request, and will not move until that one ends. */
  public volatile boolean waitsForEqual;
  /** A dispatcher has it, or its result is on the way. */
  public volatile boolean taken;

  public VolleyCall(String method, String url, Queues.Queue queue) {
    super(method, url);
    this.queue = queue;
  }
}
