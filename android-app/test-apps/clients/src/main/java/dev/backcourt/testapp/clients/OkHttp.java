package dev.backcourt.testapp.clients;

import java.io.IOException;
import java.net.Proxy;
import javax.net.ssl.SSLSocketFactory;
import okhttp3.CertificatePinner;
import okhttp3.FormBody;
import okhttp3.Interceptor;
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
    if (via.endsWith("-repeater")) builder.addInterceptor(OkHttp::withSecondTry);
    return builder.build();
  }

  /** The mistake of a home-made retry: it looks neither at the method nor at Retry-After. */
  private static Response withSecondTry(Interceptor.Chain chain) throws IOException {
    try {
      Response response = chain.proceed(chain.request());
      if (response.isSuccessful()) return response;
      response.close();
    } catch (IOException failure) {
      // Tried again below.
    }
    return chain.proceed(chain.request());
  }

  static String fetch(String via, String url) throws IOException {
    Request.Builder request = new Request.Builder().url(url);
    if (via.endsWith("-repeater")) request.post(new FormBody.Builder().add("amount", "5").build());
    try (Response response = client(via).newCall(request.build()).execute()) {
      return response.body().string();
    }
  }
}
