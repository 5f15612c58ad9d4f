package dev.backcourt.probe.hooks;

import android.os.Process;
import dev.backcourt.probe.ProcessEnd;
import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;

/** Keeps the record whole in an app that ends its own process, or has a crash handler of its own. */
public final class ExitHooks {
  private static final int SIGTERM = 15;

  private ExitHooks() {}

  @SwapsStaticCall(System.class)
  public static void exit(int status) {
    ProcessEnd.exiting("System.exit(" + status + ")");
    System.exit(status);
  }

  @SwapsCall
  public static void exit(Runtime runtime, int status) {
    ProcessEnd.exiting("Runtime.exit(" + status + ")");
    runtime.exit(status);
  }

  @SwapsCall
  public static void halt(Runtime runtime, int status) {
    ProcessEnd.exiting("Runtime.halt(" + status + ")");
    runtime.halt(status);
  }

  @SwapsStaticCall(Process.class)
  public static void killProcess(int pid) {
    if (pid == Process.myPid()) ProcessEnd.exiting("Process.killProcess(myPid())");
    Process.killProcess(pid);
  }

  /** A process may outlive any other signal. If it does not, the harness sees its line close. */
  @SwapsStaticCall(Process.class)
  public static void sendSignal(int pid, int signal) {
    boolean ends = pid == Process.myPid() && (signal == Process.SIGNAL_KILL || signal == SIGTERM);
    if (ends) ProcessEnd.exiting("Process.sendSignal(myPid(), " + signal + ")");
    Process.sendSignal(pid, signal);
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
