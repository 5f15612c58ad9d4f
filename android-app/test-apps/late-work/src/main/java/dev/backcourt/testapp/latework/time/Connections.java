package dev.backcourt.testapp.latework.time;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URL;

/** Requests by HttpURLConnection, with a read timeout of two units. */
final class Connections {
  private Connections() {}

  static void start(Journey journey, String way) {
    switch (way) {
      case "timeout" -> journey.inThread(() -> {
        HttpURLConnection connection = open(journey);
        journey.mark("status " + connection.getResponseCode());
        journey.mark("got " + read(connection));
      });
      case "later-getter" -> journey.inThread(() -> {
        HttpURLConnection connection = open(journey);
        journey.attempt(() -> journey.mark("status " + connection.getResponseCode()));
        journey.mark("type " + connection.getHeaderField("Content-Type"));
        journey.mark("got " + read(connection));
      });
      default -> throw journey.unknown();
    }
  }

  static String get(Journey journey) throws IOException {
    return read(open(journey));
  }

  private static HttpURLConnection open(Journey journey) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) new URL(journey.url).openConnection();
    connection.setReadTimeout((int) journey.ms(2));
    return connection;
  }

  private static String read(HttpURLConnection connection) throws IOException {
    StringBuilder text = new StringBuilder();
    try (InputStream body = connection.getInputStream()) {
      for (int next = body.read(); next >= 0; next = body.read()) text.append((char) next);
    }
    return text.toString();
  }
}
