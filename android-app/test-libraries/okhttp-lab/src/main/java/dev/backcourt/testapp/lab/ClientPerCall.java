package dev.backcourt.testapp.lab;

import java.util.function.Supplier;
import okhttp3.OkHttpClient;

/** Makes the order's calls one after another, each through a client of its own. */
final class ClientPerCall {
  private ClientPerCall() {}

  /** Each has its own connection pool. */
  static void fromScratch(Lab lab, Order order) {
    play(lab, order, OkHttpClient::new);
  }

  static void fromNewBuilder(Lab lab, Order order) {
    play(lab, order, () -> lab.client.newBuilder().build());
  }

  private static void play(Lab lab, Order order, Supplier<OkHttpClient> clients) {
    new Thread(() -> {
      for (int made = 0; made < order.times; made++) lab.execute(clients.get().newCall(lab.request(order)), order.reply);
    }).start();
  }
}
