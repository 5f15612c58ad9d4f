package dev.backcourt.probe;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/** Where the harness listens: {@code host:port}, or {@code host:port/token} when it is on another machine. */
final class Address {
  private static final String PROPERTY = "debug.backcourt.server";
  /** The device end of {@code adb reverse}. */
  private static final String DEFAULT = "127.0.0.1:8791";
  static final int TIMEOUT_MS = 10000;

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

  /** A harness on another machine has one port for everything, so a connection first says what it is for. */
  Socket connect(int toPort, String channel) throws IOException {
    Socket socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.connect(new InetSocketAddress(host, toPort), TIMEOUT_MS);
      socket.setTcpNoDelay(true);
      if (!token.isEmpty()) write(socket, token + " " + channel + "\n");
      return socket;
    } catch (IOException failure) {
      socket.close();
      throw failure;
    }
  }

  /** Asks the mock for a tunnel, which it grants without journalling anything. Returns its status line, or the failure. */
  String reach(int proxyPort) {
    try (Socket socket = connect(proxyPort, "mock")) {
      socket.setSoTimeout(TIMEOUT_MS);
      write(socket, "CONNECT reach.invalid:443 HTTP/1.1\r\nHost: reach.invalid:443\r\n\r\n");
      String status = firstLine(socket.getInputStream());
      return status == null ? "the connection ended with no answer" : status;
    } catch (IOException failure) {
      return failure.toString();
    }
  }

  private static String readProperty() throws IOException {
    try {
      return (String) Class.forName("android.os.SystemProperties").getMethod("get", String.class).invoke(null, PROPERTY);
    } catch (ReflectiveOperationException hiddenOnThisRelease) {
      String line = firstLine(new ProcessBuilder("getprop", PROPERTY).start().getInputStream());
      return line == null ? "" : line;
    }
  }

  private static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
  }

  private static String firstLine(InputStream input) throws IOException {
    try (BufferedReader reader = new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8))) {
      return reader.readLine();
    }
  }
}
