package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Numbering;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.weave.Placed;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/** The hooks in OkHttp's {@code RealCall}: a call starts, begins to run, or is cancelled. */
public final class Calls {
  /** Okio's timer, which ends a call that has run out of time by cancelling it. */
  private static final String WATCHDOG = "Okio Watchdog";

  /** By the app's call, and by the object that holds its cancelled flag. Weak, so that OkHttp still finds its leaks. */
  private static final Map<Object, OkHttpCall> calls = Collections.synchronizedMap(new WeakHashMap<Object, OkHttpCall>());

  private static final Numbering clients = new Numbering();
  /** Both are set as the thread puts a chain together, and taken as it enters the first stage. */
  private static final ThreadLocal<Object> assembling = new ThreadLocal<>();

  private static final ThreadLocal<Integer> appStages = new ThreadLocal<>();

  private Calls() {}

  @Placed
  public static void starting(Object realCall) {
    try {
      // OkHttp is about to refuse a call that has started before.
      if (calls.containsKey(realCall)) return;
      Layout layout = Layout.ofCall(realCall);
      Object request = layout.original.get(realCall);
      String url = layout.urlOf(request);
      if (Call.isCarried(url, layout.header(request, Call.TAG_HEADER))) return;
      OkHttpCall call = new OkHttpCall(layout, layout.methodOf(request), url);
      calls.put(realCall, call);
      if (layout.cancelled == null) return;
      if (layout.cancelled.getDeclaringClass().isInstance(realCall)) followFlag(call, realCall);
      else for (Field field : Layout.referencesOf(realCall)) followFlag(call, field.get(realCall));
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  /** Before OkHttp 4 the flag is in one of the call's parts, and a minifier may have given several of them one class. */
  private static void followFlag(OkHttpCall call, Object part) throws IllegalAccessException {
    if (!call.layout.cancelled.getDeclaringClass().isInstance(part)) return;
    calls.put(part, call);
    if (call.layout.cancelled.getBoolean(part)) call.cancel();
  }

  /** @param stages the list, at the moment when it holds the app's interceptors and no more */
  @Placed
  public static void listing(Object stages) {
    appStages.set(((List<?>) stages).size());
  }

  @Placed
  public static void running(Object realCall) {
    assembling.set(realCall);
  }

  @Placed
  public static void cancelling(Object flagged) {
    OkHttpCall call = calls.get(flagged);
    if (call == null) return;
    if (Thread.currentThread().getName().equals(WATCHDOG)) call.timeOut();
    else call.cancel();
  }

  /** The call whose first stage this thread is entering, or null if it carries another client's. */
  static OkHttpCall dispatch() throws IllegalAccessException {
    Object realCall = assembling.get();
    assembling.set(null);
    OkHttpCall call = realCall == null ? null : calls.get(realCall);
    if (call != null) call.dispatch(appStages.get(), call.layout.client == null ? 0 : clients.of(call.layout.client.get(realCall)));
    return call;
  }
}
