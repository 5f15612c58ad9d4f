package dev.backcourt.testapp.javalibrary;

import android.net.ssl.SSLSockets;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.ResponseBody;
import retrofit2.Call;
import retrofit2.Callback;
import retrofit2.Response;
import retrofit2.Retrofit;
import retrofit2.http.GET;

/** Retrofit and OkHttp, which each pick a platform of their own. */
final class Clients {
  private Clients() {}

  interface Api {
    @GET("hello")
    Call<ResponseBody> hello();
  }

  @SuppressWarnings("deprecation")
  static void report(String url) {
    Report.of("Retrofit calls back on", () -> callbackThread(url));
    Report.of("OkHttp's platform", () -> okhttp3.internal.platform.Platform.get().getClass().getSimpleName());
    Report.of("forbidden cleartext", () -> {
      Request request = new Request.Builder().url(url.replace("127.0.0.1", "localhost") + "hello").build();
      return new OkHttpClient().newCall(request).execute().code();
    });
    Report.of("the platform owns its sockets",
        () -> SSLSockets.isSupportedSocket((SSLSocket) SSLContext.getDefault().getSocketFactory().createSocket()));
    Report.of("a socket factory alone is enough", () -> {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, null, null);
      return new OkHttpClient.Builder().sslSocketFactory(context.getSocketFactory()).build() != null;
    });
  }

  private static String callbackThread(String url) throws Exception {
    CompletableFuture<String> thread = new CompletableFuture<>();
    new Retrofit.Builder().baseUrl(url).build().create(Api.class).hello().enqueue(new Callback<>() {
      @Override
      public void onResponse(Call<ResponseBody> call, Response<ResponseBody> response) {
        thread.complete(Thread.currentThread().getName());
      }

      @Override
      public void onFailure(Call<ResponseBody> call, Throwable failure) {
        thread.completeExceptionally(failure);
      }
    });
    return thread.get();
  }
}
