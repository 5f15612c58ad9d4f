package dev.backcourt.probe.streams;

/** Who reads a stream, and how far. A reader that is back in {@code read} has dealt with all the bytes that it took. */
public final class Reader {
  private static final ThreadLocal<Task> tasks = new ThreadLocal<>();

  private volatile Task task;
  private volatile String threadName;
  private volatile boolean isInside;
  private volatile long bytes;

  private static final class Task {
    final Thread thread = Thread.currentThread();
    volatile boolean hasEnded;
  }

  /** This thread of a pool has taken up new work, so it will not come back to what it read before. */
  public static void taskBegins() {
    if (tasks.get() != null) tasks.get().hasEnded = true;
    tasks.remove();
  }

  public void enter() {
    if (tasks.get() == null) tasks.set(new Task());
    threadName = Thread.currentThread().getName();
    task = tasks.get();
    isInside = true;
  }

  /** @param count negative at the end, or after an error */
  public void leave(long count) {
    // In this order, so that nobody finds it inside with bytes that it has only just been given.
    isInside = false;
    if (count > 0) bytes += count;
  }

  /** Ask for this before {@link #isInside}. */
  public long bytes() {
    return bytes;
  }

  public boolean isInside() {
    return isInside;
  }

  public boolean isInside(Thread asked) {
    return isInside && thread() == asked;
  }

  /** The last to read, or null. */
  public Thread thread() {
    return task == null ? null : task.thread;
  }

  /** Whether the task that read has ended. OkHttp names a pool's thread after each task, for as long as that runs. */
  public boolean hasLeft() {
    Task last = task;
    return last != null && (last.hasEnded || !last.thread.isAlive() || !last.thread.getName().startsWith(threadName));
  }
}
