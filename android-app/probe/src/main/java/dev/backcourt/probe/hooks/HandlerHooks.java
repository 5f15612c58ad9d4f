package dev.backcourt.probe.hooks;

import android.os.CountDownTimer;
import android.os.Handler;
import android.os.Message;
import android.view.View;
import dev.backcourt.probe.time.Countdown;
import dev.backcourt.probe.time.DelayedMessage;
import dev.backcourt.probe.time.ViewPosts;
import dev.backcourt.probe.weave.RunsAfterNew;
import dev.backcourt.probe.weave.SwapsCall;

/** The timers that run on a looper. */
public final class HandlerHooks {
  private HandlerHooks() {}

  @SwapsCall
  public static boolean postDelayed(Handler handler, Runnable work, long delayMs) {
    return postDelayed(handler, work, null, delayMs);
  }

  @SwapsCall
  public static boolean postDelayed(Handler handler, Runnable work, Object token, long delayMs) {
    return DelayedMessage.sendAfter(handler, messageOf(handler, work, token), delayMs);
  }

  @SwapsCall
  public static boolean postAtTime(Handler handler, Runnable work, long uptimeMs) {
    return postAtTime(handler, work, null, uptimeMs);
  }

  @SwapsCall
  public static boolean postAtTime(Handler handler, Runnable work, Object token, long uptimeMs) {
    return DelayedMessage.sendAt(handler, messageOf(handler, work, token), uptimeMs);
  }

  @SwapsCall
  public static boolean sendMessageDelayed(Handler handler, Message message, long delayMs) {
    return DelayedMessage.sendAfter(handler, message, delayMs);
  }

  @SwapsCall
  public static boolean sendMessageAtTime(Handler handler, Message message, long uptimeMs) {
    return DelayedMessage.sendAt(handler, message, uptimeMs);
  }

  @SwapsCall
  public static boolean sendEmptyMessageDelayed(Handler handler, int what, long delayMs) {
    return DelayedMessage.sendAfter(handler, Message.obtain(handler, what), delayMs);
  }

  @SwapsCall
  public static boolean sendEmptyMessageAtTime(Handler handler, int what, long uptimeMs) {
    return DelayedMessage.sendAt(handler, Message.obtain(handler, what), uptimeMs);
  }

  @SwapsCall
  public static boolean postDelayed(View view, Runnable work, long delayMs) {
    return ViewPosts.post(view, work, delayMs);
  }

  @SwapsCall
  public static boolean removeCallbacks(View view, Runnable work) {
    ViewPosts.forget(view, work);
    return view.removeCallbacks(work);
  }

  @RunsAfterNew(inSubclasses = true)
  public static void made(CountDownTimer timer, long lengthMs, long intervalMs) {
    Countdown.made(timer, lengthMs, intervalMs);
  }

  @SwapsCall
  public static CountDownTimer start(CountDownTimer timer) {
    Countdown.start(timer);
    return timer;
  }

  @SwapsCall
  public static void cancel(CountDownTimer timer) {
    Countdown.cancel(timer);
  }

  private static Message messageOf(Handler handler, Runnable work, Object token) {
    Message message = Message.obtain(handler, work);
    message.obj = token;
    return message;
  }
}
