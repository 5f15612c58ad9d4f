package dev.backcourt.testapp.latework.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/** Calls by OkHttp. */
final class OkHttpCalls {
  private OkHttpCalls() {}

  static void start(Journey journey, String way) {
    OkHttpClient.Builder client = new OkHttpClient.Builder().readTimeout(0, MILLISECONDS);
    switch (way) {
      case "read-timeout" -> enqueue(journey, client.readTimeout(journey.ms(2), MILLISECONDS));
      case "call-timeout" -> enqueue(journey, client.callTimeout(journey.ms(2), MILLISECONDS));
      case "execute" -> journey.inThread(() -> read(journey, call(journey, client.readTimeout(journey.ms(2), MILLISECONDS)).execute()));
      case "sleeping-interceptor" -> enqueue(journey, client.addInterceptor(chain -> backOff(journey, chain)));
      default -> throw journey.unknown();
    }
  }

  private static Call call(Journey journey, OkHttpClient.Builder client) {
    return client.build().newCall(new Request.Builder().url(journey.url).build());
  }

  private static void enqueue(Journey journey, OkHttpClient.Builder client) {
    call(journey, client).enqueue(new Callback() {
      @Override
      public void onResponse(Call call, Response response) {
        journey.attempt(() -> read(journey, response));
      }

      @Override
      public void onFailure(Call call, IOException error) {
        journey.failed(error);
      }
    });
  }

  private static void read(Journey journey, Response response) throws IOException {
    try (response) {
      journey.mark("status " + response.code());
      journey.mark("got " + response.body().string());
    }
  }

  private static Response backOff(Journey journey, Interceptor.Chain chain) throws IOException {
    Response response = chain.proceed(chain.request());
    for (int units = 1; units <= 2 && !response.isSuccessful(); units *= 2) {
      response.close();
      try {
        Thread.sleep(journey.ms(units));
      } catch (InterruptedException error) {
        throw new InterruptedIOException("interrupted between tries");
      }
      response = chain.proceed(chain.request());
    }
    return response;
  }
}
