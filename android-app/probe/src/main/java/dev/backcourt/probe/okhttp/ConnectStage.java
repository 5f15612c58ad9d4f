package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Event;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.List;

/** One attempt. A network interceptor would not do for that, since it misses those that get no connection. */
final class ConnectStage extends Stage {
  volatile String url;
  /** OkHttp gives the socket its read timeout last, just before it uses a connection. */
  int timeoutMs = -1;

  boolean isConnected;

  ConnectStage(OkHttpCall call, int position, List<?> stages) {
    super(call, position, stages);
  }

  @Override
  void enter(Object request) throws IllegalAccessException {
    super.enter(request);
    if (above instanceof CacheStage) ((CacheStage) above).descend(request);
    if (call.attempts > 0) call.event("retry").put("reason", call.hasProceeded ? "interceptor" : call.reason).emit();
    call.hasProceeded = false;
    call.body = null;
    url = call.layout.urlOf(request);
    String method = call.layout.methodOf(request);
    Event event = call.beginAttempt();
    if (!url.equals(call.url) || !method.equals(call.method)) event.put("method", method).put("url", url);
    event.emit();
  }

  @Override
  void leave(Object response, Throwable error) throws IllegalAccessException {
    Event event;
    if (response == null) {
      // OkHttp 3 and 4 carry a failure to connect in an exception of their own, which no app sees.
      boolean isWrapped = !isConnected && error instanceof RuntimeException && error.getCause() instanceof IOException;
      Throwable cause = isWrapped ? error.getCause() : error;
      call.reason = cause instanceof SocketTimeoutException ? "timeout" : "connection";
      // OkHttp closes the connection, and with it any body.
      if (call.body != null) call.body.end(null);
      event = call.failed(cause);
    } else {
      int status = call.layout.status.getInt(response);
      call.reason = status == 401 || status == 407 ? "auth" : status < 400 ? "redirect" : "server";
      event = call.answered(status);
      if (call.body != null && !call.body.isDone()) event.put("openBody", true);
    }
    (isConnected && timeoutMs >= 0 ? event.put("timeoutMs", timeoutMs) : event).emit();
    call.endAttempt();
    super.leave(response, error);
  }

  @Override
  boolean mayRunAppCode() {
    return false;
  }
}
