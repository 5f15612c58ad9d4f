package dev.backcourt.probe;

import android.os.HandlerThread;
import android.os.Looper;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.regex.Pattern;

/** Finds threads that are about to make a request, so that one made on a worker counts as soon as one on the main thread. */
public final class AppThreads {
  /** Java calls a thread runnable while it waits in these. */
  private static final Pattern NATIVE_WAIT =
      Pattern.compile("(?i)poll|recv|socketRead|SocketDispatcher\\.read|accept|connect|SSL_read|SSL_do_handshake|wait");
  /** A thread that computes for this long, such as a game loop, is no longer waited for. */
  private static final long PATIENCE_NANOS = 3000000000L;

  private static final Map<Thread, Boolean> ignored = new WeakHashMap<>();
  private static final Map<Thread, Future<?>> awaited = new ConcurrentHashMap<>();
  private static final Map<Thread, Boolean> clients = Collections.synchronizedMap(new WeakHashMap<Thread, Boolean>());
  private static ThreadGroup group;
  private static Object suspect;
  private static long suspectSince;
  private static long suspectLastSeen;

  private AppThreads() {}

  /** Threads older than the app's first component belong to the runtime. */
  static synchronized void ignoreExisting() {
    group = Thread.currentThread().getThreadGroup();
    for (Thread thread : threads()) if (thread != null) ignored.put(thread, true);
  }

  /** A notified thread still looks asleep until it is scheduled, but its future is already done. */
  public static void awaiting(Future<?> future) {
    awaited.put(Thread.currentThread(), future);
  }

  /** A minified client has no name to be known by, but it asks for the proxy on the thread that will use the socket. */
  public static void connectingToMock() {
    clients.put(Thread.currentThread(), true);
  }

  public static void resumed() {
    awaited.remove(Thread.currentThread());
  }

  /** @param sideReplyHeld whether the test holds a reply to a client other than Volley */
  static synchronized String busy(boolean sideReplyHeld) {
    for (Map.Entry<Thread, Future<?>> wait : awaited.entrySet()) {
      if (wait.getValue().isDone()) return "thread " + wait.getKey().getName() + " has its result";
    }
    Object executor = HandOffs.notStarted();
    if (executor != null) {
      if (!outlastedPatience(executor)) return "an executor has a task to start";
      HandOffs.forget(executor);
    }
    for (Thread thread : threads()) {
      if (thread == null || thread == Thread.currentThread() || ignored.containsKey(thread)) continue;
      StackTraceElement[] stack = thread.getState() == Thread.State.RUNNABLE ? thread.getStackTrace() : null;
      String name = "thread " + thread.getName();
      if (!sideReplyHeld && isFetchingBesideVolley(thread, stack)) return name + " is in an HTTP call";
      if (!isWorking(thread, stack) && !hasMessageDue(thread)) continue;
      // A library that is starting up is slow on a busy machine, but it is no game loop.
      if (isLoadingClasses(stack)) suspect = null;
      if (!outlastedPatience(thread)) return name + " is running";
      ignored.put(thread, true);
    }
    return null;
  }

  private static boolean outlastedPatience(Object candidate) {
    long now = System.nanoTime();
    boolean seenThroughout = candidate == suspect && now - suspectLastSeen < PATIENCE_NANOS / 10;
    if (!seenThroughout) suspectSince = now;
    suspect = candidate;
    suspectLastSeen = now;
    return now - suspectSince > PATIENCE_NANOS;
  }

  /** The server sees no exchange while the client is still connecting, and none once it has written the reply. */
  private static boolean isFetchingBesideVolley(Thread thread, StackTraceElement[] stack) {
    if (stack == null) return false;
    boolean inClient = false;
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName();
      if (type.equals("com.android.volley.NetworkDispatcher")) return false;
      inClient |= type.contains("okhttp") || type.startsWith("org.apache.http.");
      inClient |= type.contains("Socket") && clients.containsKey(thread);
    }
    return inClient;
  }

  /** A looper's thread looks asleep until it is scheduled. Picasso passes every request through one. */
  private static boolean hasMessageDue(Thread thread) {
    Looper looper = thread instanceof HandlerThread ? ((HandlerThread) thread).getLooper() : null;
    return looper != null && !looper.getQueue().isIdle();
  }

  private static boolean isLoadingClasses(StackTraceElement[] stack) {
    for (int i = 0; stack != null && i < stack.length; i++) {
      if (stack[i].getMethodName().equals("loadClass") || stack[i].getMethodName().equals("<clinit>")) return true;
    }
    return false;
  }

  /** @param stack null unless the thread is runnable */
  private static boolean isWorking(Thread thread, StackTraceElement[] stack) {
    if (stack == null) return false;
    // Android's binder and render threads have no Java frames; neither has a thread that was only just started.
    if (stack.length == 0) return !thread.isDaemon() && !isNativeThread(thread.getName());
    StackTraceElement top = stack[0];
    return !top.isNativeMethod() || !NATIVE_WAIT.matcher(top.getClassName() + "." + top.getMethodName()).find();
  }

  private static boolean isNativeThread(String name) {
    return name.regionMatches(true, 0, "binder", 0, 6) || name.equals("RenderThread") || name.startsWith("hwuiTask");
  }

  private static Thread[] threads() {
    Thread[] threads = new Thread[group.activeCount() + 16];
    group.enumerate(threads);
    return threads;
  }
}
