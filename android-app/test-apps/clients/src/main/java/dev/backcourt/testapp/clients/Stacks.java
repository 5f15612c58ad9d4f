package dev.backcourt.testapp.clients;

import com.android.volley.AuthFailureError;
import com.android.volley.Header;
import com.android.volley.Network;
import com.android.volley.NetworkResponse;
import com.android.volley.Request;
import com.android.volley.RequestQueue;
import com.android.volley.VolleyError;
import com.android.volley.toolbox.BaseHttpStack;
import com.android.volley.toolbox.BasicNetwork;
import com.android.volley.toolbox.HttpClientStack;
import com.android.volley.toolbox.HttpResponse;
import com.android.volley.toolbox.HurlStack;
import com.android.volley.toolbox.NoCache;
import com.android.volley.toolbox.StringRequest;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import okhttp3.Headers;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import org.apache.http.impl.client.DefaultHttpClient;

/** Volley over each kind of stack. */
final class Stacks {
  private Stacks() {}

  static void fetch(MainActivity screen, String via, String url) {
    for (int queues = via.equals("volley-two-queues") ? 2 : 1; queues > 0; queues--) {
      RequestQueue queue = new RequestQueue(new NoCache(), network(via));
      queue.start();
      queue.add(new StringRequest(url, screen::show, error -> screen.show("failed: " + error)));
    }
  }

  @SuppressWarnings("deprecation")
  private static Network network(String via) {
    if (via.startsWith("volley-okhttp")) return new BasicNetwork(new OkHttpStack(OkHttp.client(via)));
    return switch (via) {
      case "volley-apache" -> new BasicNetwork(new HttpClientStack(new DefaultHttpClient()));
      case "volley-factory" -> new BasicNetwork(new HurlStack(null, Pins.socketFactory()));
      case "volley-no-headers" -> new BasicNetwork(new HeaderDroppingStack());
      case "volley-pinned-by-hand" -> new BasicNetwork(new HandPinningStack());
      case "volley-own-network" -> Stacks::fetchWithNoStack;
      default -> new BasicNetwork(new HurlStack());
    };
  }

  private static NetworkResponse fetchWithNoStack(Request<?> request) throws VolleyError {
    try {
      return new NetworkResponse(Connections.fetch("connection", request.getUrl()).getBytes());
    } catch (IOException cause) {
      throw new VolleyError(cause);
    }
  }

  private static final class HeaderDroppingStack extends BaseHttpStack {
    private final HurlStack inner = new HurlStack() {
      @Override
      public HttpResponse executeRequest(Request<?> request, Map<String, String> extra) throws IOException, AuthFailureError {
        return super.executeRequest(request, new HashMap<>());
      }
    };

    @Override
    public HttpResponse executeRequest(Request<?> request, Map<String, String> extra) throws IOException, AuthFailureError {
      return inner.executeRequest(request, new HashMap<>());
    }
  }

  private static final class HandPinningStack extends HurlStack {
    @Override
    protected HttpURLConnection createConnection(URL url) throws IOException {
      Connections.checkByHand((HttpsURLConnection) url.openConnection());
      return super.createConnection(url);
    }
  }

  private static final class OkHttpStack extends BaseHttpStack {
    private final OkHttpClient client;

    OkHttpStack(OkHttpClient client) {
      this.client = client;
    }

    @Override
    public HttpResponse executeRequest(Request<?> request, Map<String, String> extra) throws IOException {
      Response response = client.newCall(new okhttp3.Request.Builder().url(request.getUrl()).headers(Headers.of(extra)).build()).execute();
      List<Header> headers = new ArrayList<>();
      for (String name : response.headers().names()) headers.add(new Header(name, response.header(name)));
      return new HttpResponse(response.code(), headers, (int) response.body().contentLength(), response.body().byteStream());
    }
  }
}
