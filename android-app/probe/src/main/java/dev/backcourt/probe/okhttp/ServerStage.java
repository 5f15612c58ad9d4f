package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Call;
import java.util.Arrays;
import java.util.List;

/** The request has the attempt's tag only from this last stage until its headers are written, so the app never sees it. */
final class ServerStage extends Stage {
  private Object headers;
  private String[] untagged;
  private String method;
  private ConnectStage attempt;
  private boolean mayLearnTimeout = true;

  ServerStage(OkHttpCall call, int position, List<?> stages) {
    super(call, position, stages);
  }

  @Override
  void enter(Object request) throws IllegalAccessException {
    super.enter(request);
    for (Stage stage = above; stage != null; stage = stage.above) {
      if (stage instanceof ConnectStage) attempt = (ConnectStage) stage;
    }
    if (attempt != null) attempt.isConnected = true;
    method = call.layout.methodOf(request);
    // The bridge stage makes new headers for each attempt, so no other call has these.
    headers = call.layout.headersOf(request);
    untagged = (String[]) call.layout.headers.get(headers);
    String[] tagged = Arrays.copyOf(untagged, untagged.length + 2);
    tagged[untagged.length] = Call.TAG_HEADER;
    tagged[untagged.length + 1] = call.attemptTag;
    call.layout.headers.set(headers, tagged);
  }

  @Override
  void leave(Object response, Throwable error) throws IllegalAccessException {
    super.leave(response, error);
    untag();
    if (response != null) call.body = Bodies.watch(call, method, response);
  }

  /** On HTTP/2 the socket has no timeout. Each stream is given its read timeout, and then its write timeout, as it opens. */
  void timing(long ms) {
    if (mayLearnTimeout && attempt != null && attempt.timeoutMs <= 0) attempt.timeoutMs = (int) ms;
    mayLearnTimeout = false;
  }

  void untag() throws IllegalAccessException {
    mayLearnTimeout = false;
    call.layout.headers.set(headers, untagged);
  }

  @Override
  boolean mayRunAppCode() {
    return false;
  }
}
