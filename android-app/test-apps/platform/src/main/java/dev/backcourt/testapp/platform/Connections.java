package dev.backcourt.testapp.platform;

import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Scanner;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.impl.client.BasicResponseHandler;
import org.apache.http.impl.client.DefaultHttpClient;

/** Traffic beside Volley. */
final class Connections {
  private Connections() {}

  static String fetch(String url) throws IOException {
    try (InputStream body = URI.create(url).toURL().openStream()) {
      return new Scanner(body).nextLine();
    }
  }

  static String fetchWithApache(String url) throws IOException {
    return new DefaultHttpClient().execute(new HttpGet(url), new BasicResponseHandler());
  }

  /** Blocks until the other end writes or the socket is cut. */
  static int listenTo(String url) throws IOException {
    try (Socket socket = new Socket()) {
      socket.connect(addressOf(url));
      return socket.getInputStream().read();
    }
  }

  static void tryEveryWay(String url) {
    Report.attempt("look-up", () -> InetAddress.getByName(URI.create(url).getHost()));
    Report.attempt("reverse look-up", () -> addressOf(url).getAddress().getCanonicalHostName());
    Report.attempt("ping", () -> addressOf(url).getAddress().isReachable(200));
    Report.attempt("socket", () -> new Socket(addressOf(url).getAddress(), addressOf(url).getPort()).isConnected());
    Report.attempt("channel", () -> SocketChannel.open(addressOf(url)).isConnected());
    Report.attempt("async channel", () -> AsynchronousSocketChannel.open().connect(addressOf(url)).get() == null);
    Report.attempt("datagram", () -> {
      new DatagramSocket().send(new DatagramPacket(new byte[1], 1, addressOf(url)));
      return true;
    });
    Report.say("tried every way");
  }

  private static InetSocketAddress addressOf(String url) {
    return new InetSocketAddress(URI.create(url).getHost(), URI.create(url).getPort());
  }
}
