package dev.backcourt.testapp.lab;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import okhttp3.Authenticator;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.Dispatcher;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.Route;

/** An authenticator that enqueues one refresh and waits for it, as runBlocking around a suspend function does. */
final class TokenRefresh implements Authenticator {
  private final Lab lab;
  private final OkHttpClient refresher;
  private String token;

  private TokenRefresh(Lab lab, OkHttpClient refresher) {
    this.lab = lab;
    this.refresher = refresher;
  }

  /** Five calls to one host take all of its turns, so the refresh never starts. */
  static void onSharedDispatcher(Lab lab, Order order) {
    play(lab, order, lab.client);
  }

  static void onOwnDispatcher(Lab lab, Order order) {
    play(lab, order, lab.client.newBuilder().dispatcher(new Dispatcher()).build());
  }

  private static void play(Lab lab, Order order, OkHttpClient refresher) {
    OkHttpClient client = lab.client.newBuilder().authenticator(new TokenRefresh(lab, refresher)).build();
    for (int made = 0; made < order.times; made++) lab.enqueue(client.newCall(lab.request(order)), order.reply);
  }

  @Override
  public synchronized Request authenticate(Route route, Response response) throws IOException {
    if (response.priorResponse() != null) return null;
    if (token == null) token = refresh();
    return response.request().newBuilder().header("Authorization", "Bearer " + token).build();
  }

  private String refresh() throws IOException {
    CompletableFuture<String> result = new CompletableFuture<>();
    Request request = new Request.Builder().url(lab.base.resolve("/session")).post(new JsonBody("{}", false)).build();
    refresher.newCall(request).enqueue(new Callback() {
      @Override
      public void onResponse(Call call, Response response) throws IOException {
        result.complete(response.body().string());
      }

      @Override
      public void onFailure(Call call, IOException error) {
        result.completeExceptionally(error);
      }
    });
    try {
      return result.get();
    } catch (ExecutionException | InterruptedException error) {
      throw new IOException(error);
    }
  }
}
