package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Call;
import java.util.Arrays;
import java.util.List;

/** The request has the attempt's tag only while it is in this last stage, where no interceptor can see it. */
final class ServerStage extends Stage {
  private Object headers;
  private String[] untagged;
  private String method;

  ServerStage(OkHttpCall call, int position, List<?> stages) {
    super(call, position, stages);
  }

  @Override
  void enter(Object interceptor, Object request) throws IllegalAccessException {
    super.enter(interceptor, request);
    for (Stage stage = above; stage != null; stage = stage.above) {
      if (stage instanceof ConnectStage) ((ConnectStage) stage).isConnected = true;
    }
    method = call.layout.methodOf(request);
    // The bridge stage makes new headers for each attempt, so no other call has these.
    headers = Layout.holderOf(call.layout.headers, request);
    untagged = (String[]) call.layout.headers.get(headers);
    String[] tagged = Arrays.copyOf(untagged, untagged.length + 2);
    tagged[untagged.length] = Call.TAG_HEADER;
    tagged[untagged.length + 1] = call.tagOf(call.attempts);
    call.layout.headers.set(headers, tagged);
  }

  @Override
  void leave(Object response, Throwable error) throws IllegalAccessException {
    super.leave(response, error);
    call.layout.headers.set(headers, untagged);
    if (response != null) call.body = Bodies.watch(call, method, response);
  }

  @Override
  boolean mayRunAppCode() {
    return false;
  }
}
