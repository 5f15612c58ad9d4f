package dev.backcourt.probe.idle;

import dev.backcourt.probe.Threads;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.regex.Pattern;

/** The last resort: any thread whose stack shows it at work. */
final class RunningThreads implements Source {
  static final RunningThreads SOURCE = new RunningThreads();

  /** Java calls a thread runnable while it waits in these. A class's name says too little: SQLiteConnection computes. */
  private static final Pattern NATIVE_WAIT =
      Pattern.compile("(?i)SocketDispatcher\\.read|ObserverThread\\.observe|LocalSocketImpl\\.read|"
          + "(poll|recv|socketRead|accept|connect|SSL_read|SSL_do_handshake|wait)[^.]*$");
  /** The methods from which pools, coroutine dispatchers, loopers and timers run each task. */
  private static final Pattern TASK_LOOP = Pattern.compile("(.*\\$)?(runWorker|dispatchMessage|mainLoop)");

  private static final Pattern PLUMBING = Pattern.compile("(java|android|kotlinx?|dev\\.backcourt\\.probe)\\..*");
  private static final int WATCH_EVERY_MS = 10;
  private static final int STARTING_MS = 500;

  private final Patience patience = new Patience();
  private final Patience starting = new Patience(STARTING_MS, false);
  private final Map<Thread, String> tasks = new WeakHashMap<>();

  /** Only a task is ever given up on, never its thread. */
  void startAfresh(Thread thread) {
    patience.judge(thread, null);
  }

  boolean hasGivenUp(Thread thread) {
    return patience.hasGivenUp(thread);
  }

  /** Judges every thread, so that several endless ones use up their time together. */
  @Override
  public String busy(Look look) {
    String busy = null;
    for (Thread thread : look.threads()) {
      String verdict = judge(thread, look.stackOf(thread));
      if (verdict != null) busy = verdict;
    }
    return busy;
  }

  String judge(Thread thread, StackTraceElement[] stack) {
    if (!isWorking(stack)) {
      startAfresh(thread);
      return mayBeStarting(thread, stack) ? starting.judge(thread, "thread " + thread.getName() + " is starting") : null;
    }
    String task = taskOf(stack);
    if (task != null && !task.equals(tasks.put(thread, task))) startAfresh(thread);
    if (hasGivenUp(thread)) return null;
    // A library that is starting up is slow on a busy machine, but it is no game loop.
    if (isLoadingClasses(stack)) startAfresh(thread);
    String busy = patience.judge(thread, "thread " + thread.getName() + " is running");
    if (busy == null) watchForRest(thread);
    return busy;
  }

  /** The thread may finish, rest and take up new work, all between two barriers. */
  private void watchForRest(final Thread thread) {
    Threads.start("watch", new Runnable() {
      @Override
      public void run() {
        try {
          while (hasGivenUp(thread)) {
            if (!isWorking(thread.getState() == Thread.State.RUNNABLE ? thread.getStackTrace() : null)) startAfresh(thread);
            Thread.sleep(WATCH_EVERY_MS);
          }
        } catch (InterruptedException processEnds) {
          // There is nothing left to watch.
        }
      }
    });
  }

  /** The app's outermost method in the task that a pool or looper is running, or null. */
  private static String taskOf(StackTraceElement[] stack) {
    boolean inLoop = false;
    for (int i = stack.length - 1; i >= 0; i--) {
      String type = stack[i].getClassName();
      if (inLoop && !PLUMBING.matcher(type).matches()) return type + "." + stack[i].getMethodName();
      inLoop |= TASK_LOOP.matcher(stack[i].getMethodName()).matches();
    }
    return null;
  }

  private static boolean isLoadingClasses(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (frame.getMethodName().equals("loadClass") || frame.getMethodName().equals("<clinit>")) return true;
    }
    return false;
  }

  /** @param stack null unless the thread is runnable */
  private static boolean isWorking(StackTraceElement[] stack) {
    if (stack == null || stack.length == 0) return false;
    StackTraceElement top = stack[0];
    return !top.isNativeMethod() || !NATIVE_WAIT.matcher(top.getClassName() + "." + top.getMethodName()).find();
  }

  /** A thread that was only just started has no frames. Nor has one that native code attached, such as Chromium's, for life. */
  private static boolean mayBeStarting(Thread thread, StackTraceElement[] stack) {
    return stack != null && stack.length == 0 && !thread.isDaemon() && !isNative(thread);
  }

  static boolean isNative(Thread thread) {
    String name = thread.getName();
    return name.regionMatches(true, 0, "binder", 0, 6) || name.equals("RenderThread") || name.startsWith("hwuiTask");
  }
}
