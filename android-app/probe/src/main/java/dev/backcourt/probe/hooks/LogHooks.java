package dev.backcourt.probe.hooks;

import android.util.Log;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.weave.SwapsStaticCall;

/** Turns the app's own lines under the probe's tag into numbered events, so they are ordered and never lost. */
public final class LogHooks {
  private LogHooks() {}

  @SwapsStaticCall(Log.class)
  public static int v(String tag, String message) {
    return Probe.TAG.equals(tag) ? note(message) : Log.v(tag, message);
  }

  @SwapsStaticCall(Log.class)
  public static int d(String tag, String message) {
    return Probe.TAG.equals(tag) ? note(message) : Log.d(tag, message);
  }

  @SwapsStaticCall(Log.class)
  public static int i(String tag, String message) {
    return Probe.TAG.equals(tag) ? note(message) : Log.i(tag, message);
  }

  @SwapsStaticCall(Log.class)
  public static int w(String tag, String message) {
    return Probe.TAG.equals(tag) ? note(message) : Log.w(tag, message);
  }

  @SwapsStaticCall(Log.class)
  public static int e(String tag, String message) {
    return Probe.TAG.equals(tag) ? note(message) : Log.e(tag, message);
  }

  private static int note(String message) {
    new Event("log").put("message", String.valueOf(message)).emit();
    return 1;
  }
}
