package dev.backcourt.probe.time;

/**
 * The threads on which libraries wake again and again only to tidy up. No app can tell when they do, and they would use
 * up the steps of a long run, so their timers stay in real time. A minifier leaves the names of threads.
 */
final class Housekeeping {
  private Housekeeping() {}

  /** RxJava drops cancelled tasks each second, and spare threads each minute. */
  static boolean repeatsHere() {
    String name = Thread.currentThread().getName();
    return name.startsWith("RxSchedulerPurge") || name.startsWith("RxCachedWorkerPoolEvictor");
  }

  /** A coroutine worker with no work parks for a minute at a time. A delay in {@code runBlocking} names a blocker. */
  static boolean parksHere(Object blocker) {
    return blocker == null && Thread.currentThread().getName().startsWith("DefaultDispatcher-worker");
  }
}
