package dev.backcourt.probe.urlconnection;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Errors;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.Probe;
import java.net.HttpURLConnection;

/** How far one call has got, told as events. It has one attempt: the platform resends and takes redirects out of sight. */
final class Progress {
  private static final String[] GIVES = {"attempts", "cache", "cancelling", "bodies"};
  private static final String[] GIVES_WITHOUT_CACHE = {"attempts", "cancelling", "bodies"};

  private final Call call;
  private CacheLookUp lookUp;
  private volatile boolean answered;
  private volatile boolean cancelling;
  private boolean finished;
  private volatile boolean bodyOpen;
  private long bodyBytes;
  /** -1 if the reply does not say. */
  private long bodyLength;

  Progress(Call call) {
    this.call = call;
  }

  synchronized void begin(HttpURLConnection connection, CacheLookUp lookUp) {
    this.lookUp = lookUp;
    call.added("urlconnection", lookUp.isUnderstood() ? GIVES : GIVES_WITHOUT_CACHE).emit();
    lookUp.begin(call, connection);
    call.beginAttempt().put("timeoutMs", connection.getReadTimeout()).emit();
    call.endAttempt();
  }

  boolean wasAnswered() {
    return answered;
  }

  /** A call that is disconnected in mid-read has ended for the app, whatever its reader does next. */
  boolean isBodyOpen() {
    return bodyOpen && !cancelling;
  }

  synchronized void answered(HttpURLConnection connection, int status) {
    if (finished) return;
    answered = true;
    cancelling = false;
    try {
      int sentStatus = lookUp.end(call, connection, status);
      bodyLength = connection.getContentLengthLong();
      boolean hasBody = !call.method.equals("HEAD") && status != 204 && status != 304 && bodyLength != 0;
      bodyOpen = hasBody && sentStatus != CacheLookUp.NOT_SENT && sentStatus != 304;
      if (sentStatus != CacheLookUp.NOT_SENT) call.answered(sentStatus).put("openBody", bodyOpen).emit();
      call.delivered().put("status", status).put("encoding", connection.getContentEncoding()).emit();
      // Whatever becomes of an error's body, the call has failed, and few apps ask for that body.
      if (!bodyOpen || status >= 400) finish();
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  synchronized void failed(Throwable error) {
    if (finished || answered) return;
    call.failed(error).emit();
    if (!cancelling) Errors.describe(call.delivered(), error, false).emit();
    finish();
  }

  /** The platform frees the socket at the last byte of a known length, whether or not the app reads on. */
  synchronized void bodyRead(long bytes) {
    bodyBytes += bytes;
    if (bodyBytes == bodyLength) bodyEnded(null);
  }

  /** @param error null if it was read to its end, or closed */
  synchronized void bodyEnded(Throwable error) {
    if (!bodyOpen) return;
    bodyOpen = false;
    Event event = call.event("body").put("attempt", call.attempts).put("bytes", bodyBytes);
    (error == null ? event : Errors.describe(event, error, true)).emit();
    if (error == null) cancelling = false;
    finish();
  }

  /**
   * Most apps disconnect once they are done. It cancels only what has no reply yet, or is being read.
   *
   * @param isWorking whether a thread is in the platform's code, which will then tell how the call ended
   */
  synchronized void disconnecting(boolean isWorking) {
    if (answered && !isWorking) bodyEnded(null);
    if (finished || cancelling) return;
    cancelling = true;
    call.event("cancel").emit();
    if (!isWorking) finish();
  }

  private void finish() {
    if (finished) return;
    finished = true;
    call.finished(cancelling).emit();
  }
}
