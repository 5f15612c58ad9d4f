package dev.backcourt.probe.time;

import android.os.CountDownTimer;
import android.os.Handler;
import android.os.Looper;
import android.os.Message;
import android.os.SystemClock;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** One run of a CountDownTimer. The platform's own goes by the platform's clock, so the ticks are made here. */
public final class Countdown implements Runnable {
  private static final Map<CountDownTimer, Setting> settings = Collections.synchronizedMap(new WeakHashMap<CountDownTimer, Setting>());

  private static final class Setting {
    final Handler handler = new Handler(Looper.myLooper());
    long lengthMs;
    long intervalMs;
    /** Weak, since a run refers to its timer. Its message holds it. */
    volatile WeakReference<Countdown> latest = new WeakReference<>(null);
  }

  final CountDownTimer timer;
  private final Setting setting;
  private final long endMs;

  private Countdown(CountDownTimer timer, Setting setting) {
    this.timer = timer;
    this.setting = setting;
    endMs = nowMs() + setting.lengthMs;
  }

  public static void made(CountDownTimer timer, long lengthMs, long intervalMs) {
    Setting setting = new Setting();
    setting.lengthMs = lengthMs;
    setting.intervalMs = intervalMs;
    settings.put(timer, setting);
  }

  public static void start(CountDownTimer timer) {
    Setting setting = settings.get(timer);
    if (setting == null || setting.lengthMs <= 0) {
      timer.start();
      return;
    }
    cancel(timer);
    Countdown countdown = new Countdown(timer, setting);
    setting.latest = new WeakReference<>(countdown);
    setting.handler.post(countdown);
  }

  public static void cancel(CountDownTimer timer) {
    timer.cancel();
    Setting setting = settings.get(timer);
    if (setting == null) return;
    setting.latest.clear();
    setting.handler.removeCallbacksAndMessages(null);
  }

  @Override
  public void run() {
    synchronized (timer) {
      if (setting.latest.get() != this) return;
      long tickMs = nowMs();
      long leftMs = endMs - tickMs;
      if (leftMs <= 0) {
        timer.onFinish();
        return;
      }
      timer.onTick(leftMs);
      long delayMs = Math.min(leftMs, setting.intervalMs) - (nowMs() - tickMs);
      // A tick that took longer than the interval drops the ones that it overran.
      while (delayMs < 0 && leftMs >= setting.intervalMs && setting.intervalMs > 0) delayMs += setting.intervalMs;
      if (setting.latest.get() == this) DelayedMessage.sendAfter(setting.handler, Message.obtain(setting.handler, this), delayMs);
    }
  }

  private static long nowMs() {
    return SystemClock.elapsedRealtime() + AppClock.skippedMs();
  }
}
