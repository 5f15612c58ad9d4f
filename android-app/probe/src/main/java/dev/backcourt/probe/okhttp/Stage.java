package dev.backcourt.probe.okhttp;

import java.util.List;

/**
 * One pass through one interceptor. A stage is known by its position, since a minifier merges their classes: the app's
 * interceptors, retry, bridge, cache, connect, the network interceptors, and last the server.
 */
class Stage {
  private static final int RETRY = 0;
  private static final int CACHE = 2;
  private static final int CONNECT = 3;

  private static final ThreadLocal<Stage> current = new ThreadLocal<>();

  final OkHttpCall call;
  final int position;
  final List<?> stages;
  final Thread thread = Thread.currentThread();
  /** The stage of this call that proceeded to this one. */
  final Stage above;
  /** It differs from {@link #above} when an interceptor or an authenticator makes a call of its own. */
  private final Stage outerOnThread = current.get();

  Stage(OkHttpCall call, int position, List<?> stages) {
    this.call = call;
    this.position = position;
    this.stages = stages;
    above = call.stage;
  }

  static Stage at(OkHttpCall call, int position, List<?> stages) {
    if (position == stages.size() - 1) return new ServerStage(call, position, stages);
    if (position == call.appStages + CACHE) return new CacheStage(call, position, stages);
    if (position == call.appStages + CONNECT) return new ConnectStage(call, position, stages);
    return new Stage(call, position, stages);
  }

  /** The innermost one that this thread is in, or null. */
  static Stage current() {
    return current.get();
  }

  void enter(Object request) throws IllegalAccessException {
    current.set(this);
    call.stage = this;
    if (position == call.appStages + RETRY) call.hasProceeded = true;
  }

  /** @param response null if it threw */
  void leave(Object response, Throwable error) throws IllegalAccessException {
    current.set(outerOnThread);
    call.stage = above;
  }

  /** The retry stage calls the authenticator, and the bridge the cookie jar. */
  boolean mayRunAppCode() {
    return true;
  }

  /** Before OkHttp 4 the retry stage asks for the proxy, and from then on the connect stage. */
  boolean choosesRoutes() {
    return position == call.appStages + RETRY || position == call.appStages + CONNECT;
  }
}
