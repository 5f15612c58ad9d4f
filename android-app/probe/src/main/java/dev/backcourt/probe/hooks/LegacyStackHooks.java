package dev.backcourt.probe.hooks;

import com.android.volley.AuthFailureError;
import com.android.volley.Request;
import dev.backcourt.probe.Call;
import dev.backcourt.probe.volley.Attempts;
import dev.backcourt.probe.weave.SwapsCall;
import java.io.IOException;
import java.util.Map;
import org.apache.http.HttpResponse;

/** Reports and tags each attempt before Volley 1.1. It stands apart because its types may be absent from the app. */
@SuppressWarnings("deprecation")
public final class LegacyStackHooks {
  private LegacyStackHooks() {}

  @SwapsCall
  public static HttpResponse performRequest(
      com.android.volley.toolbox.HttpStack stack, Request<?> request, Map<String, String> headers)
      throws IOException, AuthFailureError {
    Call call = Attempts.begin(request, headers);
    if (call == null) return stack.performRequest(request, headers);
    try {
      HttpResponse response = stack.performRequest(request, Attempts.tagged(call, headers));
      if (response != null) call.answered(response.getStatusLine().getStatusCode()).emit();
      return response;
    } catch (IOException | AuthFailureError | RuntimeException error) {
      call.failed(error).emit();
      throw error;
    } finally {
      Attempts.leftStack();
    }
  }
}
