package dev.backcourt.probe.hooks;

import com.android.volley.AuthFailureError;
import com.android.volley.Request;
import com.android.volley.toolbox.BaseHttpStack;
import com.android.volley.toolbox.HttpResponse;
import dev.backcourt.probe.Call;
import dev.backcourt.probe.volley.Attempts;
import dev.backcourt.probe.weave.SwapsCall;
import java.io.IOException;
import java.util.Map;

/** Reports and tags each attempt in Volley 1.1 and later. */
public final class StackHooks {
  private StackHooks() {}

  @SwapsCall
  public static HttpResponse executeRequest(BaseHttpStack stack, Request<?> request, Map<String, String> headers)
      throws IOException, AuthFailureError {
    Call call = Attempts.begin(request, headers);
    if (call == null) return stack.executeRequest(request, headers);
    try {
      HttpResponse response = stack.executeRequest(request, Attempts.tagged(call, headers));
      if (response != null) call.answered(response.getStatusCode()).emit();
      return response;
    } catch (IOException | AuthFailureError | RuntimeException error) {
      call.failed(error).emit();
      throw error;
    } finally {
      Attempts.leftStack();
    }
  }
}
