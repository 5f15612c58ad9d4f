package dev.backcourt.probe;

/** One request, from the moment the app queues it until it ends. Its fields are read by the barrier's thread. */
public final class Call {
  public final int id;
  public final Queues.Queue queue;
  public volatile int attempts;
  /** Names the attempt in progress to the server, or is null between attempts. */
  public volatile String attemptTag;
  public volatile Thread attemptThread;
  /** Waits for an equal request, and will not move until that one ends. */
  public volatile boolean waitsForEqual;
  /** A dispatcher has it, or its result is on the way. */
  public volatile boolean taken;

  Call(int id, Queues.Queue queue) {
    this.id = id;
    this.queue = queue;
  }

  public Event event(String type) {
    return new Event(type).put("request", id);
  }
}
