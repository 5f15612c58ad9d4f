package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.streams.Reader;
import java.lang.ref.WeakReference;

/** A reply's body as it comes off the network. OkHttp frees the connection once it is read to its length, or closed. */
final class Body {
  final OkHttpCall call;
  /** Weak, so that OkHttp still finds its leaks. */
  final WeakReference<Object> source;
  final int status;
  /** -1 if the reply does not say. */
  final long length;

  final Reader reader = new Reader();
  volatile boolean hasFailed;

  private final int attempt;
  private volatile boolean isDone;

  Body(OkHttpCall call, Object source, int status, long length) {
    this.status = status;
    this.call = call;
    this.source = new WeakReference<>(source);
    this.length = length;
    attempt = call.attempts;
    isDone = length == 0;
  }

  String tag() {
    return call.tagOf(attempt);
  }

  boolean isDone() {
    return isDone;
  }

  /** @param error null if it was read to its end, or closed */
  void end(Throwable error) {
    // The call's lock, so that it cannot be delivered and finished between these lines.
    synchronized (call) {
      if (isDone) return;
      hasFailed = error != null;
      isDone = true;
      call.bodyEnded(this, call.event("body").put("attempt", attempt).put("bytes", reader.bytes()), error);
    }
    Bodies.forget(this);
  }
}
