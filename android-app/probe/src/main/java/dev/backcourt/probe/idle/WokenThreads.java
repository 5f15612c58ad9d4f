package dev.backcourt.probe.idle;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Threads that were woken in a way that no hook sees: by a latch, a blocking queue, {@code notify} or the platform's own
 * code. Java calls them asleep until they get a core, but Linux knows at once, and counts each time that they go back to
 * sleep. With no {@code /proc}, this finds nothing.
 */
final class WokenThreads implements Source {
  private static final String TASKS = "/proc/self/task/";
  /** Linux keeps this much of a thread's name, which is all that ties its threads to Java's. */
  private static final int NAME_CHARS = 15;

  private final Patience patience = new Patience();
  private final byte[] buffer = new byte[8192];
  /** The app's threads at the last look, by Linux's id. */
  private Map<String, Task> known = new HashMap<>();
  /** The ids of the threads that had no name of the app's at the first look of the two. */
  private final Set<String> others = new HashSet<>();

  private static final class Task {
    String sleeps;
  }

  @Override
  public String busy(Look look) {
    String[] ids = new File(TASKS).list();
    if (ids == null) return null;
    if (!look.isSecond) others.clear();
    Set<String> names = namesOf(look);
    Map<String, Task> seen = new HashMap<>();
    String busy = null;
    for (String id : ids) {
      String status = others.contains(id) ? "" : read(id);
      String name = field(status, "Name:\t");
      if (!names.contains(name)) {
        others.add(id);
        continue;
      }
      Task task = known.containsKey(id) ? known.get(id) : new Task();
      seen.put(id, task);
      String state = field(status, "\nState:\t");
      String sleeps = field(status, "\nvoluntary_ctxt_switches:\t");
      boolean awake = state.startsWith("R") || state.startsWith("D") || (look.isSecond && !sleeps.equals(task.sleeps));
      task.sleeps = sleeps;
      String verdict = awake || look.isSecond ? patience.judge(task, awake ? "thread " + name + " keeps waking" : null) : null;
      if (verdict != null) busy = verdict;
    }
    known = seen;
    return busy;
  }

  private static Set<String> namesOf(Look look) {
    Set<String> names = new HashSet<>();
    Set<String> excused = new HashSet<>();
    for (Thread thread : look.threads()) {
      Set<String> set = RunningThreads.isNative(thread) || RunningThreads.SOURCE.hasGivenUp(thread) ? excused : names;
      String name = thread.getName();
      set.add(name.substring(0, Math.min(name.length(), NAME_CHARS)));
      // Of a name with dots, Android keeps the end.
      set.add(name.substring(Math.max(name.length() - NAME_CHARS, 0)));
    }
    names.removeAll(excused);
    names.remove("");
    return names;
  }

  private String read(String id) {
    try (InputStream status = new FileInputStream(TASKS + id + "/status")) {
      return new String(buffer, 0, Math.max(status.read(buffer), 0), StandardCharsets.ISO_8859_1);
    } catch (IOException ended) {
      return "";
    }
  }

  private static String field(String status, String label) {
    int start = status.indexOf(label);
    int end = status.indexOf('\n', start + 1);
    return start < 0 || end < 0 ? "" : status.substring(start + label.length(), end);
  }
}
