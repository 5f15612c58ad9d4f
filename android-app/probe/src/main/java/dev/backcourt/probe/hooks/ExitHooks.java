package dev.backcourt.probe.hooks;

import android.os.Process;
import dev.backcourt.probe.ProcessEnd;
import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;

/** Keeps the record whole in an app that ends its own process, or has a crash handler of its own. */
public final class ExitHooks {
  private ExitHooks() {}

  @SwapsStaticCall(System.class)
  public static void exit(int status) {
    ProcessEnd.flush();
    System.exit(status);
  }

  @SwapsCall
  public static void exit(Runtime runtime, int status) {
    ProcessEnd.flush();
    runtime.exit(status);
  }

  @SwapsStaticCall(Process.class)
  public static void killProcess(int pid) {
    ProcessEnd.flush();
    Process.killProcess(pid);
  }

  @SwapsStaticCall(Thread.class)
  public static void setDefaultUncaughtExceptionHandler(Thread.UncaughtExceptionHandler handler) {
    Thread.setDefaultUncaughtExceptionHandler(new ProcessEnd(handler));
  }

  @SwapsStaticCall(Thread.class)
  public static Thread.UncaughtExceptionHandler getDefaultUncaughtExceptionHandler() {
    return ProcessEnd.unwrap(Thread.getDefaultUncaughtExceptionHandler());
  }
}
