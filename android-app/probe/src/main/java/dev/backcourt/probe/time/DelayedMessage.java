package dev.backcourt.probe.time;

import android.os.Handler;
import android.os.Looper;
import android.os.Message;
import android.os.SystemClock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A message that waits in its real queue, so that every way of finding or removing it still works. */
public final class DelayedMessage extends Deadline {
  /** Only the one thread that is ringing uses it. */
  private static final Map<Looper, List<DelayedMessage>> ringing = new HashMap<>();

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

  @Override
  protected void ringEarly() {
    if (!ringing.containsKey(handler.getLooper())) ringing.put(handler.getLooper(), new ArrayList<DelayedMessage>());
    ringing.get(handler.getLooper()).add(this);
  }

  /**
   * Moves the messages that have rung, each looper's in one go, so that none is overtaken by what another posts. On the
   * looper's own thread they cannot be running.
   */
  static void moveRung() {
    for (Map.Entry<Looper, List<DelayedMessage>> entry : ringing.entrySet()) {
      final List<DelayedMessage> messages = entry.getValue();
      new Handler(entry.getKey()).post(new Runnable() {
        @Override
        public void run() {
          for (DelayedMessage each : messages) if (each.isPending()) each.moveForward();
        }
      });
    }
    ringing.clear();
  }

  /** Android removes messages by what they hold, so this one is first given something that no other has. */
  private void moveForward() {
    Message copy = Message.obtain(message);
    copy.setAsynchronous(message.isAsynchronous());
    message.obj = this;
    if (!handler.hasMessages(what, this)) return;
    handler.removeMessages(what, this);
    handler.sendMessageAtTime(copy, Math.max(1, (dueNanos - AppClock.skippedNanos()) / AppClock.NANOS_PER_MS));
  }
}
