package dev.backcourt.probe.okhttp;

/** The hooks around each stage of OkHttp's chain. */
public final class Stages {
  private static final ThreadLocal<Object> running = new ThreadLocal<>();

  private Stages() {}

  /** Whether this thread is in one of the stages that a hooked OkHttp has built in, which are those that choose a route. */
  public static boolean isInside() {
    return running.get() != null;
  }
}
