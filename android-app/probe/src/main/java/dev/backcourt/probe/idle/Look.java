package dev.backcourt.probe.idle;

import android.os.Looper;
import dev.backcourt.probe.Threads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the sources share in one pass over them. */
final class Look {
  final Goal goal;
  /** Whether the pass just before this one found nothing. */
  final boolean isSecond;

  private final Map<Thread, StackTraceElement[]> stacks = new HashMap<>();
  private List<Thread> threads;

  Look(Goal goal, boolean isSecond) {
    this.goal = goal;
    this.isSecond = isSecond;
  }

  List<Thread> threads() {
    if (threads == null) threads = listThreads();
    return threads;
  }

  /** The app's threads, apart from the main one. Android keeps its runtime's threads in another group. */
  static List<Thread> listThreads() {
    Thread main = Looper.getMainLooper().getThread();
    ThreadGroup group = main.getThreadGroup();
    Thread[] all = new Thread[group == null ? 0 : group.activeCount() * 2 + 16];
    int count = group == null ? 0 : group.enumerate(all);
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < count; i++) if (all[i] != main && !Threads.isOwn(all[i])) threads.add(all[i]);
    return threads;
  }

  /** Null unless the thread is runnable. */
  StackTraceElement[] stackOf(Thread thread) {
    if (thread.getState() != Thread.State.RUNNABLE) return null;
    if (!stacks.containsKey(thread)) stacks.put(thread, thread.getStackTrace());
    return stacks.get(thread);
  }
}
