package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Probe;
import dev.backcourt.probe.weave.Placed;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The hooks around each stage of OkHttp's chain. Nothing is added to the client, so the app's own parts see no change. */
public final class Stages {
  /** By their list of stages, which each call has for itself. An interceptor may proceed on another thread. */
  private static final Map<Object, OkHttpCall> running = Collections.synchronizedMap(new IdentityHashMap<Object, OkHttpCall>());

  private Stages() {}

  @Placed
  public static Object entering(Object chain, Object request) {
    try {
      Layout layout = Layout.ofChain(chain);
      if (layout == null) return null;
      List<?> stages = (List<?>) layout.stages.get(chain);
      int position = layout.index.getInt(chain);
      OkHttpCall call = position == 0 ? begin(stages) : running.get(stages);
      if (call == null || request == null) return null;
      Stage stage = Stage.at(call, position, stages);
      stage.enter(request);
      return stage;
    } catch (Throwable fault) {
      Probe.report(fault);
      return null;
    }
  }

  @Placed
  public static void returned(Object stage, Object response) {
    leave((Stage) stage, response, null);
  }

  @Placed
  public static void threw(Object stage, Throwable error) {
    leave((Stage) stage, null, error);
  }

  @Placed
  public static Object writingHeaders() {
    return Stage.current();
  }

  @Placed
  public static void wroteHeaders(Object stage) {
    try {
      if (stage instanceof ServerStage) ((ServerStage) stage).untag();
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  @Placed
  public static void failedToWriteHeaders(Object stage, Throwable error) {
    wroteHeaders(stage);
  }

  /** Okio's {@code Timeout.timeout} calls this, also where a minifier has inlined it. */
  @SwapsCall
  public static long toNanos(TimeUnit unit, long length) {
    Stage stage = Stage.current();
    if (stage instanceof ServerStage) ((ServerStage) stage).timing(unit.toMillis(length));
    return unit.toNanos(length);
  }

  static OkHttpCall[] running() {
    return running.values().toArray(new OkHttpCall[0]);
  }

  private static OkHttpCall begin(List<?> stages) throws IllegalAccessException {
    Conversions.forget();
    OkHttpCall call = Calls.dispatch();
    if (call != null) running.put(stages, call);
    return call;
  }

  private static void leave(Stage stage, Object response, Throwable error) {
    if (stage == null) return;
    try {
      stage.leave(response, error);
      if (stage.position > 0) return;
      running.remove(stage.stages);
      Conversions.forget();
      if (error == null) deliver(stage.call, response);
      else stage.call.fail(error);
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  private static void deliver(OkHttpCall call, Object response) throws IllegalAccessException {
    int status = call.layout.status.getInt(response);
    if (call.deliver(status, call.layout.header(response, "Content-Encoding"))) Conversions.expect(call, status);
  }
}
