package dev.backcourt.testapp.lab;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import android.os.Bundle;
import java.io.File;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import okhttp3.Authenticator;
import okhttp3.Cache;
import okhttp3.Dns;
import okhttp3.OkHttpClient;

/** Sets up a client from the launch's extras. With none, all is as OkHttp has it by default. */
final class Clients {
  private static final long CACHE_BYTES = 1 << 20;

  private Clients() {}

  static OkHttpClient.Builder builder(Lab lab) {
    Bundle extras = lab.extras;
    OkHttpClient.Builder client = new OkHttpClient.Builder();
    if (extras.getBoolean("cache")) client.cache(new Cache(new File(lab.context.getCacheDir(), "lab"), CACHE_BYTES));
    if (extras.containsKey("readTimeoutMs")) client.readTimeout(extras.getInt("readTimeoutMs"), MILLISECONDS);
    if (extras.containsKey("callTimeoutMs")) client.callTimeout(extras.getInt("callTimeoutMs"), MILLISECONDS);
    client.retryOnConnectionFailure(extras.getBoolean("retryOnConnectionFailure", true));
    if (extras.containsKey("authenticator")) client.authenticator(authenticator(lab, extras.getString("authenticator")));
    if (extras.containsKey("interceptor")) client.addInterceptor(Interceptors.named(lab, extras.getString("interceptor")));
    if (extras.containsKey("networkInterceptor")) {
      client.addNetworkInterceptor(Interceptors.named(lab, extras.getString("networkInterceptor")));
    }
    if (extras.containsKey("addresses")) client.dns(dns(lab, extras.getInt("addresses")));
    if (extras.getBoolean("listener")) ReportingListener.addTo(client, lab);
    return client;
  }

  /** Answers a 401 with a new token: {@code once}, or {@code always}. */
  private static Authenticator authenticator(Lab lab, String kind) {
    boolean givesUp = switch (kind) {
      case "once" -> true;
      case "always" -> false;
      default -> throw new IllegalArgumentException("The lab has no authenticator " + kind + ".");
    };
    return (route, response) -> {
      lab.report("authenticator saw " + response.request().headers().names());
      if (givesUp && response.priorResponse() != null) return null;
      return response.request().newBuilder().header("Authorization", "Bearer renewed").build();
    };
  }

  /** Lists the system's first answer so many times. OkHttp takes each for a route of its own, and all lead to the host. */
  private static Dns dns(Lab lab, int addresses) {
    return host -> {
      lab.report("dns asked for " + host);
      InetAddress first = Dns.SYSTEM.lookup(host).get(0);
      List<InetAddress> answer = new ArrayList<>();
      while (answer.size() < addresses) answer.add(first);
      return answer;
    };
  }
}
