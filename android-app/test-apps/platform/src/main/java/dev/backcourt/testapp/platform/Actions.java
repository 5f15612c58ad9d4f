package dev.backcourt.testapp.platform;

import android.app.Activity;
import android.app.job.JobInfo;
import android.app.job.JobScheduler;
import android.content.ComponentName;
import android.content.Intent;
import android.content.SharedPreferences;
import android.net.ConnectivityManager;
import android.net.Network;
import android.os.HandlerThread;
import android.os.SystemClock;
import android.text.SpannableString;
import android.webkit.WebView;
import java.util.Timer;
import java.util.concurrent.Executors;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/** What a test can ask of the app through an intent. */
final class Actions {
  private static volatile long spins;

  private static final class Calls {
    static int count;

    static {
      Report.say("Calls initialised on " + Thread.currentThread().getName());
    }
  }

  private Actions() {}

  static void run(Activity activity, Intent intent) {
    String action = intent.getData() == null ? intent.getStringExtra("do") : "link";
    String target = intent.getStringExtra("target");
    switch (action == null ? "nothing" : action) {
      case "link" -> Report.say("link " + intent.getData());
      case "echo" -> Report.say("echo [" + target + "] " + intent.getIntExtra("number", 0));
      case "count" -> Report.say("call " + ++Calls.count + " in " + target);
      case "log-handler" -> {
        Logger.getGlobal().addHandler(new StreamHandler());
        Report.say(Logger.getGlobal().getHandlers().length + " log handlers in " + target);
      }
      case "spans" -> new SpannableString("plain").getSpans(0, 1, Calls.class);
      case "remember" -> remember(activity);
      case "profile" -> Profile.load(activity, target);
      case "fetch" -> Report.inBackground("fetch", () -> Connections.fetch(target));
      case "fetch-on-main" -> Report.attempt("fetch", () -> Connections.fetch(target));
      case "apache" -> Report.inBackground("apache", () -> Connections.fetchWithApache(target));
      case "listen" -> Report.inBackground("socket", () -> Connections.listenTo(target));
      case "reach" -> new Thread(() -> Connections.tryEveryWay(target)).start();
      case "watch-network" -> watchNetwork(activity);
      case "job" -> activity.getSystemService(JobScheduler.class).schedule(
          new JobInfo.Builder(1, new ComponentName(activity, SyncJob.class))
              .setRequiredNetworkType(JobInfo.NETWORK_TYPE_ANY)
              .build());
      case "alarms" -> {
        Stopwatch.start();
        AlarmPlans.set(activity, target);
      }
      case "jobs" -> {
        Stopwatch.start();
        JobPlans.schedule(activity, target);
      }
      case "encrypt" -> Report.attempt("encrypted", Actions::encrypt);
      case "threads" -> startEveryKindOfThread();
      case "hang" -> Report.inBackground("hang", () -> {
        Connections.listenTo(target);
        return activity.getWindow().getDecorView().post(Actions::spin);
      });
      case "crash" -> new Thread(() -> Integer.parseInt("boom"), "worker").start();
      case "exit" -> System.exit(3);
      case "native" -> System.loadLibrary("codec");
      case "webview" -> new WebView(activity).loadUrl("https://example.test/");
      case "program" -> Report.attempt("program", () -> new ProcessBuilder("true").start());
      default -> { }
    }
  }

  private static void remember(Activity activity) {
    SharedPreferences preferences = activity.getPreferences(Activity.MODE_PRIVATE);
    int visits = preferences.getInt("visits", 0) + 1;
    preferences.edit().putInt("visits", visits).apply();
    Report.say(visits + " visits, " + NotesProvider.addNote(activity) + " notes");
  }

  private static void watchNetwork(Activity activity) {
    activity.getSystemService(ConnectivityManager.class).registerDefaultNetworkCallback(
        new ConnectivityManager.NetworkCallback() {
          @Override
          public void onAvailable(Network network) {
            Report.say("network available");
          }

          @Override
          public void onLost(Network network) {
            Report.say("network lost");
          }
        });
  }

  private static int encrypt() throws Exception {
    Cipher cipher = Cipher.getInstance("AES/CBC/PKCS7Padding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(new byte[16], "AES"));
    return cipher.doFinal(new byte[20]).length;
  }

  /** None of these ends when it is interrupted. */
  private static void startEveryKindOfThread() {
    new HandlerThread("looper").start();
    new Timer("timer").purge();
    Executors.newFixedThreadPool(1).execute(() -> { });
    Executors.newScheduledThreadPool(1, work -> new Thread(() -> work.run())).execute(() -> { });
    new Thread(() -> SystemClock.sleep(3_600_000)).start();
    new Thread(() -> {
      while (true) Report.attempt("sleeper", () -> {
        Thread.sleep(3_600_000);
        return "woke";
      });
    }).start();
    new Thread(Actions::spin).start();
  }

  private static void spin() {
    Report.say("spinning");
    while (true) spins++;
  }
}
