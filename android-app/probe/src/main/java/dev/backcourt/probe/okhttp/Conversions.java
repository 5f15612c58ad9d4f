package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Errors;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.models.BlankModels;
import dev.backcourt.probe.weave.Placed;

/** The hooks in Retrofit, which converts a reply on the thread that got it, straight after OkHttp has reported success. */
public final class Conversions {
  private static final ThreadLocal<Reply> latest = new ThreadLocal<>();

  private Conversions() {}

  private static final class Reply {
    final OkHttpCall call;
    final int status;

    Reply(OkHttpCall call, int status) {
      this.call = call;
      this.status = status;
    }

    Event event() {
      Event event = call.parsed(status);
      Body body = call.body;
      // After a 304 the converter reads the cache's body.
      if (body == null || body.status == 304) return event;
      return event.put("bodyBytes", Math.max(body.length, body.reader.bytes()));
    }
  }

  /** Retrofit has the reply. It converts no body for these two, which counts as a success. */
  @Placed
  public static void parsing() {
    Reply reply = latest.get();
    if (reply != null && (reply.status == 204 || reply.status == 205)) reply.event().emit();
  }

  @Placed
  public static Object converting() {
    return latest.get();
  }

  @Placed
  public static void converted(Object reply, Object result) {
    if (reply == null) return;
    ((Reply) reply).event().emit();
    BlankModels.findIn(result, ((Reply) reply).call);
  }

  /** A body that broke off is the network's doing, and has been reported as that. */
  @Placed
  public static void failed(Object token, Throwable error) {
    Reply reply = (Reply) token;
    if (reply == null || reply.call.isCancelled() || (reply.call.body != null && reply.call.body.hasFailed)) return;
    Errors.as(Errors.PARSE, reply.event(), error).emit();
  }

  @Placed
  public static void lackingBody() {
    failed(latest.get(), new NullPointerException("The body was null, but the suspend function's result may not be"));
  }

  static void expect(OkHttpCall call, int status) {
    latest.set(new Reply(call, status));
  }

  static void forget() {
    latest.set(null);
  }
}
