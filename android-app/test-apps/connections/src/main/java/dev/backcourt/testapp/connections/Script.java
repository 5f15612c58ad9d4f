package dev.backcourt.testapp.connections;

import android.net.http.HttpResponseCache;
import android.util.Log;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.CookieHandler;
import java.net.CookieManager;
import java.net.HttpURLConnection;
import java.net.URL;

/** Steps such as {@code open; header Accept text/plain; read}. It logs what each returns or throws, and goes on. */
final class Script implements Runnable {
  private static final CookieManager COOKIES = new CookieManager();

  private final String url;
  private final String steps;
  private final File cacheFolder;
  private volatile HttpURLConnection connection;

  Script(String url, String steps, File cacheFolder) {
    this.url = url;
    this.steps = steps;
    this.cacheFolder = cacheFolder;
  }

  void disconnect() {
    connection.disconnect();
  }

  @Override
  public void run() {
    for (String step : steps.split("; ")) {
      String[] words = step.split(" ", 3);
      try {
        if (!act(words)) Log.i("backcourt", String.valueOf(ask(words)));
      } catch (IOException error) {
        Log.i("backcourt", error.toString());
      }
    }
  }

  /** Returns false for a step that has a result. */
  private boolean act(String[] words) throws IOException {
    switch (words[0]) {
      case "cache" -> HttpResponseCache.install(new File(cacheFolder, "http"), 1 << 20);
      case "cookies" -> CookieHandler.setDefault(COOKIES);
      case "open" -> connection = (HttpURLConnection) new URL(url).openConnection();
      case "header" -> connection.setRequestProperty(words[1], words[2]);
      case "timeout" -> connection.setReadTimeout(Integer.parseInt(words[1]));
      case "no-cache" -> connection.setUseCaches(false);
      case "no-input" -> connection.setDoInput(false);
      case "chunked" -> connection.setChunkedStreamingMode(0);
      case "fixed" -> connection.setFixedLengthStreamingMode(Integer.parseInt(words[1]));
      case "connect" -> connection.connect();
      case "write" -> write(words[1]);
      case "close" -> connection.getInputStream().close();
      case "disconnect" -> disconnect();
      default -> {
        return false;
      }
    }
    return true;
  }

  private Object ask(String[] words) throws IOException {
    return switch (words[0]) {
      case "status" -> connection.getResponseCode();
      case "type" -> connection.getContentType();
      case "read" -> text(connection.getInputStream());
      case "read-error" -> text(connection.getErrorStream());
      case "stream" -> text(new URL(url).openStream());
      case "sent" -> connection.getRequestProperty(words[1]);
      case "all-sent" -> connection.getRequestProperties();
      case "class" -> connection.getClass().getSimpleName();
      case "counts" -> HttpResponseCache.getInstalled().getRequestCount() + " " + HttpResponseCache.getInstalled().getHitCount();
      default -> throw new IllegalArgumentException(words[0]);
    };
  }

  private void write(String text) throws IOException {
    connection.setDoOutput(true);
    try (OutputStream body = connection.getOutputStream()) {
      body.write(text.getBytes());
    }
  }

  private static String text(InputStream body) throws IOException {
    try (body) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      for (int next = body.read(); next >= 0; next = body.read()) bytes.write(next);
      return bytes.toString();
    }
  }
}
