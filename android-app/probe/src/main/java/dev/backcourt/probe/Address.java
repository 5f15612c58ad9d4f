package dev.backcourt.probe;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/** Where the harness listens: {@code host:port}, or {@code host:port/token} when it is on another machine. */
final class Address {
  private static final String PROPERTY = "debug.backcourt.server";
  /** The device end of {@code adb reverse}. */
  private static final String DEFAULT = "127.0.0.1:8791";

  final String host;
  final int port;
  /** Empty when the harness asks for none. */
  final String token;

  Address(String text) {
    URI uri = URI.create("tcp://" + text);
    host = uri.getHost();
    port = uri.getPort();
    token = uri.getPath().replace("/", "");
  }

  static Address fromSystemProperty() throws IOException {
    String value = readProperty().trim();
    return new Address(value.isEmpty() ? DEFAULT : value);
  }

  private static String readProperty() throws IOException {
    try {
      return (String) Class.forName("android.os.SystemProperties").getMethod("get", String.class).invoke(null, PROPERTY);
    } catch (ReflectiveOperationException hiddenOnThisRelease) {
      Process getprop = new ProcessBuilder("getprop", PROPERTY).start();
      BufferedReader output = new BufferedReader(new InputStreamReader(getprop.getInputStream(), StandardCharsets.UTF_8));
      try {
        String line = output.readLine();
        return line == null ? "" : line;
      } finally {
        output.close();
      }
    }
  }
}
