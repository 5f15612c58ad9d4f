package dev.backcourt.probe;

/** Starts the probe's own threads, which must not keep the process alive. */
final class Threads {
  private Threads() {}

  static Thread start(String role, Runnable work) {
    Thread thread = new Thread(work, "backcourt-" + role);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
