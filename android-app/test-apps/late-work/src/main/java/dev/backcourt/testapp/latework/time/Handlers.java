package dev.backcourt.testapp.latework.time;

import android.os.Handler;
import android.os.HandlerThread;
import android.os.Looper;
import android.os.Message;
import android.os.SystemClock;

/** Delayed posts and messages. */
final class Handlers {
  private Handlers() {}

  static void start(Journey journey, String way) {
    switch (way) {
      case "post-delayed" -> {
        journey.after(2, () -> journey.mark("second"));
        journey.after(1, () -> journey.mark("first"));
      }
      case "same-time" -> {
        long time = SystemClock.uptimeMillis() + journey.ms(1);
        for (String letter : new String[] {"a", "b", "c"}) journey.main.postAtTime(() -> journey.mark(letter), time);
      }
      case "follow-ups" -> followUps(journey);
      case "at-time" -> atTime(journey);
      case "messages" -> new Inbox(journey).send();
      case "thread" -> onThread(journey);
      case "quit" -> quit(journey);
      case "debounce" -> debounce(journey);
      case "debounce-messages" -> debounceMessages(journey);
      case "token" -> removeByToken(journey);
      default -> throw journey.unknown();
    }
  }

  /** The second time is read from a clock that may have skipped. */
  private static void atTime(Journey journey) {
    journey.main.postAtTime(() -> {
      journey.mark("first");
      journey.main.postAtTime(() -> journey.mark("second"), new Object(), SystemClock.uptimeMillis() + journey.ms(2));
    }, SystemClock.uptimeMillis() + journey.ms(1));
  }

  private static void followUps(Journey journey) {
    long time = SystemClock.uptimeMillis() + journey.ms(1);
    for (String letter : new String[] {"a", "b"}) {
      journey.main.postAtTime(() -> {
        journey.mark(letter);
        journey.main.post(() -> journey.mark("after " + letter));
      }, time);
    }
  }

  private static void onThread(Journey journey) {
    HandlerThread thread = new HandlerThread("worker");
    thread.start();
    new Handler(thread.getLooper()).postDelayed(() -> journey.mark("on " + Thread.currentThread().getName()), journey.ms(1));
  }

  private static void quit(Journey journey) {
    HandlerThread thread = new HandlerThread("worker");
    thread.start();
    Handler handler = new Handler(thread.getLooper());
    handler.postDelayed(thread::quitSafely, journey.ms(1));
    handler.postDelayed(() -> journey.mark("dropped"), journey.ms(3));
    journey.after(4, () -> journey.mark("alive " + thread.isAlive()));
  }

  private static void debounce(Journey journey) {
    StringBuilder typed = new StringBuilder();
    Runnable search = () -> journey.mark("search " + typed);
    for (int key = 0; key < 3; key++) {
      journey.after(key, () -> {
        typed.append('a');
        journey.main.removeCallbacks(search);
        journey.main.postDelayed(search, journey.ms(2));
      });
    }
  }

  private static void debounceMessages(Journey journey) {
    Inbox inbox = new Inbox(journey);
    for (int key = 0; key < 3; key++) {
      String text = "key " + key;
      journey.after(key, () -> {
        journey.mark("waiting " + inbox.hasMessages(1));
        inbox.removeMessages(1);
        inbox.sendMessageDelayed(inbox.obtainMessage(1, text), journey.ms(2));
      });
    }
    journey.after(6, () -> journey.mark("waiting " + inbox.hasMessages(1)));
  }

  private static void removeByToken(Journey journey) {
    Object token = new Object();
    journey.after(1, () -> journey.main.removeCallbacksAndMessages(token));
    journey.main.postAtTime(() -> journey.mark("removed"), token, SystemClock.uptimeMillis() + journey.ms(2));
    journey.after(3, () -> journey.mark("kept"));
  }

  /** A subclass, so its calls name this class and not Handler. */
  private static final class Inbox extends Handler {
    private final Journey journey;

    Inbox(Journey journey) {
      super(Looper.getMainLooper());
      this.journey = journey;
    }

    void send() {
      sendMessageDelayed(obtainMessage(1, "parcel"), journey.ms(1));
      sendEmptyMessageDelayed(2, journey.ms(2));
      sendMessageAtTime(obtainMessage(3, "letter"), SystemClock.uptimeMillis() + journey.ms(3));
      sendEmptyMessageAtTime(4, SystemClock.uptimeMillis() + journey.ms(4));
    }

    @Override
    public void handleMessage(Message message) {
      journey.mark("message " + message.what + " " + message.obj);
    }
  }
}
