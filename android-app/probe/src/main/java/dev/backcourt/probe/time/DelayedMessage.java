package dev.backcourt.probe.time;

import android.os.Handler;
import android.os.Message;
import android.os.SystemClock;

/** A message that waits in its real queue, so that every way of finding or removing it still works. */
public final class DelayedMessage extends Deadline {
  private final Handler handler;
  private final Message message;
  private final Runnable callback;
  private final int what;
  private final long uptimeMs;

  /** Uptime and {@link System#nanoTime} are one clock. Whole milliseconds keep messages of one moment in their order. */
  private DelayedMessage(Handler handler, Message message, long uptimeMs) {
    super(uptimeMs * AppClock.NANOS_PER_MS + AppClock.skippedNanos(), AppClock.skippedNanos());
    this.handler = handler;
    this.message = message;
    this.uptimeMs = uptimeMs;
    callback = message.getCallback();
    what = message.what;
  }

  public static boolean sendAfter(Handler handler, Message message, long delayMs) {
    if (delayMs <= 0 || delayMs > NEVER_NANOS / AppClock.NANOS_PER_MS) return handler.sendMessageDelayed(message, delayMs);
    return send(handler, message, SystemClock.uptimeMillis() + delayMs);
  }

  public static boolean sendAt(Handler handler, Message message, long appUptimeMs) {
    // Zero is the front of the queue.
    if (appUptimeMs <= 0) return handler.sendMessageAtTime(message, appUptimeMs);
    long uptimeMs = Math.max(1, appUptimeMs - AppClock.skippedMs());
    long delayMs = uptimeMs - SystemClock.uptimeMillis();
    if (delayMs <= 0 || delayMs > NEVER_NANOS / AppClock.NANOS_PER_MS) return handler.sendMessageAtTime(message, uptimeMs);
    return send(handler, message, uptimeMs);
  }

  private static boolean send(Handler handler, Message message, long uptimeMs) {
    DelayedMessage deadline = new DelayedMessage(handler, message, uptimeMs);
    boolean isQueued = handler.sendMessageAtTime(message, uptimeMs);
    if (isQueued) Deadlines.add(deadline);
    return isQueued;
  }

  @Override
  protected String describe() {
    return callback == null ? "message " + what + " for " + handler.getClass().getName() : "a post of " + Names.of(callback);
  }

  /** A message that has run or was removed is wiped, and may be in use for something else. */
  @Override
  protected boolean isPending() {
    return message.getWhen() == uptimeMs && message.getTarget() == handler && message.getCallback() == callback && message.what == what;
  }

  /** On the looper's own thread the message cannot be running. */
  @Override
  protected void ringEarly() {
    new Handler(handler.getLooper()).post(new Runnable() {
      @Override
      public void run() {
        if (isPending()) moveToFront();
      }
    });
  }

  /** Android removes messages by what they hold, so this one is first given something that no other has. */
  private void moveToFront() {
    Message copy = Message.obtain(message);
    copy.setAsynchronous(message.isAsynchronous());
    message.obj = this;
    if (!handler.hasMessages(what, this)) return;
    handler.removeMessages(what, this);
    handler.sendMessageAtFrontOfQueue(copy);
  }
}
