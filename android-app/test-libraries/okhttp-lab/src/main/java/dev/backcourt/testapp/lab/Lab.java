package dev.backcourt.testapp.lab;

import android.content.Context;
import android.os.Bundle;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/** Makes calls and reports how each ended: {@code got 200 BODY} or {@code failed with CLASS}. */
final class Lab {
  final Context context;
  final Bundle extras;
  final HttpUrl base;
  final OkHttpClient client;
  private final Consumer<String> reporter;
  /** Held so that no collection ends them behind the spec's back. */
  private final List<Response> leftOpen = new CopyOnWriteArrayList<>();

  Lab(Context context, Bundle extras, Consumer<String> reporter) {
    this.context = context;
    this.extras = extras;
    this.reporter = reporter;
    base = HttpUrl.parse(extras.getString("base", "https://api.courts.test/"));
    client = Clients.builder(this).build();
  }

  void report(String line) {
    reporter.accept(line);
  }

  void reportFailure(Throwable error) {
    report("failed with " + error.getClass().getName());
  }

  void carryOut(Order order) {
    if (!order.scenario.isEmpty()) {
      Scenarios.play(this, order);
      return;
    }
    for (int made = 0; made < order.times; made++) {
      if (order.retrofit) RetrofitCalls.make(this, order);
      else if (order.execute) new Thread(() -> execute(client.newCall(request(order)), order.reply)).start();
      else enqueue(client.newCall(request(order)), order.reply);
    }
  }

  Request request(Order order) {
    boolean hasBody = order.method.matches("POST|PUT|PATCH");
    return new Request.Builder()
        .url(base.resolve(order.target))
        .headers(order.headers)
        .method(order.method, hasBody ? new JsonBody(order.body, order.oneShot) : null)
        .build();
  }

  void enqueue(Call call, String reply) {
    call.enqueue(new Callback() {
      @Override
      public void onResponse(Call same, Response response) {
        take(response, reply);
      }

      @Override
      public void onFailure(Call same, IOException error) {
        reportFailure(error);
      }
    });
  }

  void execute(Call call, String reply) {
    try {
      take(call.execute(), reply);
    } catch (IOException | RuntimeException error) {
      reportFailure(error);
    }
  }

  void cancelWaiting() {
    for (Call call : client.dispatcher().queuedCalls()) call.cancel();
  }

  void cancelAll() {
    client.dispatcher().cancelAll();
  }

  private void take(Response response, String reply) {
    String warning = response.header("Warning");
    if (warning != null) report("warned " + warning);
    try {
      report(("got " + response.code() + " " + bodyOf(response, reply)).trim());
    } catch (IOException error) {
      reportFailure(error);
    }
  }

  private String bodyOf(Response response, String reply) throws IOException {
    switch (reply) {
      case "read" -> {
        return response.body().string();
      }
      case "close" -> response.close();
      case "leave-open" -> leftOpen.add(response);
      default -> throw new IllegalArgumentException("The lab cannot " + reply + " a reply.");
    }
    return "";
  }
}
