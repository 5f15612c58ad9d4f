package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Errors;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.idle.OkHttpCalls;
import dev.backcourt.probe.streams.Reader;
import java.io.InterruptedIOException;
import java.net.ProtocolException;

/** A call's life: queued, running, handed over at its headers, and ended with its body. */
public final class OkHttpCall extends Call {
  final Layout layout;
  /** How many of the stages are the app's own interceptors, ahead of OkHttp's. */
  int appStages;
  /** The app's interceptor has proceeded since the last attempt. */
  boolean hasProceeded;
  /** Why OkHttp itself would make another attempt, going by how the last one ended. */
  String reason;
  /** The latest reply's, if it came from the network. */
  volatile Body body;

  /** The innermost stage that it is in. Null while it is queued, and once the chain has returned. */
  volatile Stage stage;

  private final Thread caller = Thread.currentThread();
  private volatile boolean isDispatched;
  private boolean isDelivered;
  private boolean isCancelled;
  private boolean isTimedOut;
  private boolean isFinished;

  OkHttpCall(Layout layout, String method, String url) {
    super(method, url);
    this.layout = layout;
    OkHttpCalls.SOURCE.add(this);
    added("okhttp", layout.gives).emit();
  }

  public boolean isQueued() {
    return !isDispatched;
  }

  /** The thread on which the app's own interceptor or authenticator has the call, or null. */
  public Thread threadInApp() {
    Stage current = stage;
    return current != null && current.mayRunAppCode() ? current.thread : null;
  }

  /** @param client the number of its {@code OkHttpClient}, or 0 */
  void dispatch(int appStages, int client) {
    this.appStages = appStages;
    isDispatched = true;
    boolean wasEnqueued = caller != Thread.currentThread();
    if (wasEnqueued) Reader.taskBegins();
    Event event = event("dispatch").put("enqueued", wasEnqueued);
    (client == 0 ? event : event.put("instance", client)).emit();
  }

  synchronized void cancel() {
    if (isFinished || isCancelled || isTimedOut) return;
    isCancelled = true;
    event("cancel").emit();
    if (isDelivered) finish();
  }

  synchronized void timeOut() {
    isTimedOut = !isCancelled;
  }

  /** Returns whether the app is to get the reply. OkHttp throws instead if the call has been cancelled meanwhile. */
  synchronized boolean deliver(int status, String encoding) {
    if (isCancelled || isTimedOut) {
      fail(new InterruptedIOException());
      return false;
    }
    delivered().put("status", status).put("encoding", encoding).emit();
    isDelivered = true;
    if (body == null || body.isDone()) finish();
    OkHttpCalls.SOURCE.remove(this);
    return true;
  }

  synchronized void fail(Throwable error) {
    if (!isCancelled) describe(delivered(), error, !"connection".equals(reason) && attempts > 0).emit();
    finish();
    OkHttpCalls.SOURCE.remove(this);
  }

  /** @param error null if it was read to its end, or closed */
  synchronized void bodyEnded(Body ended, Event event, Throwable error) {
    (error == null || isCancelled ? event : describe(event, error, true)).emit();
    if (isDelivered && ended == body) finish();
  }

  synchronized boolean isCancelled() {
    return isCancelled;
  }

  /** Inside the chain a call timeout looks like a closed socket. OkHttp names it on the way out. */
  private Event describe(Event event, Throwable error, boolean wasAnswered) {
    if (isTimedOut) return Errors.as(Errors.TIMEOUT, event, new InterruptedIOException("timeout"));
    // OkHttp gives up on an authenticator that never does.
    if (error instanceof ProtocolException && "auth".equals(reason) && !isDelivered) return Errors.as(Errors.AUTH, event, error);
    return Errors.describe(event, error, wasAnswered);
  }

  private void finish() {
    if (!isFinished) finished(isCancelled).emit();
    isFinished = true;
  }
}
