package dev.backcourt.probe;

import java.io.BufferedReader;
import java.io.IOException;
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
      if (!token.isEmpty()) socket.getOutputStream().write((token + " " + channel + "\n").getBytes(StandardCharsets.UTF_8));
      return socket;
    } catch (IOException failure) {
      socket.close();
      throw failure;
    }
  }

  /** Asks the mock for a tunnel, which it grants without journalling anything. Returns its status line, or the failure. */
  String reach(int proxyPort) {
    try {
      Socket socket = connect(proxyPort, "mock");
      try {
        socket.setSoTimeout(TIMEOUT_MS);
        String request = "CONNECT reach.invalid:443 HTTP/1.1\r\nHost: reach.invalid:443\r\n\r\n";
        socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
        String status = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8)).readLine();
        return status == null ? "the connection ended with no answer" : status;
      } finally {
        socket.close();
      }
    } catch (IOException failure) {
      return failure.toString();
    }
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
