package dev.backcourt.probe;

import android.util.Log;

/** Starts the probe once per process. The weaver calls {@link #start} from every component's constructor. */
public final class Probe {
  /** The logcat tag of every event. */
  public static final String TAG = "backcourt";

  private static final Object LOCK = new Object();
  private static volatile Settings settings;

  private Probe() {}

  public static void start() {
    settings();
  }

  /** Waits for the harness the first time: no request may leave before the probe knows where the mock is. */
  public static Settings settings() {
    Settings known = settings;
    if (known != null) return known;
    synchronized (LOCK) {
      if (settings == null) settings = connect();
      return settings;
    }
  }

  /** A fault in the probe must not reach the app, but the harness has to hear that its record has a hole. */
  public static void report(Throwable fault) {
    new Event("probe-fault").put("stack", Log.getStackTraceString(fault)).emit();
  }

  private static Settings connect() {
    try {
      ControlLine line = new ControlLine(Address.fromSystemProperty());
      Settings received = line.open();
      ProcessEnd.watch(line);
      return received;
    } catch (Throwable cause) {
      Log.w(TAG, "No harness answers, so this instrumented app has no network: " + cause);
      return Settings.withoutHarness();
    }
  }
}
