package dev.backcourt.testapp.clients;

import java.io.IOException;
import java.net.Proxy;
import javax.net.ssl.SSLSocketFactory;
import okhttp3.CertificatePinner;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/** OkHttp, set up in each way that could keep it from the mock. */
final class OkHttp {
  private OkHttp() {}

  static OkHttpClient client(String via) {
    OkHttpClient.Builder builder = new OkHttpClient.Builder();
    if (via.endsWith("-pinner")) {
      builder.certificatePinner(new CertificatePinner.Builder().add("api.example.test", "sha256/" + "A".repeat(43) + "=").build());
    }
    if (via.endsWith("-factory")) builder.sslSocketFactory(Pins.socketFactory(), new Pins());
    if (via.endsWith("-default-tls")) builder.sslSocketFactory((SSLSocketFactory) SSLSocketFactory.getDefault(), new Pins());
    if (via.endsWith("-verifier")) builder.hostnameVerifier((host, session) -> false);
    if (via.endsWith("-no-proxy")) builder.proxy(Proxy.NO_PROXY);
    return builder.build();
  }

  static String fetch(String via, String url) throws IOException {
    try (Response response = client(via).newCall(new Request.Builder().url(url).build()).execute()) {
      return response.body().string();
    }
  }
}
