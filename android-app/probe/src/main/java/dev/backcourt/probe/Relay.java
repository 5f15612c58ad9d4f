package dev.backcourt.probe;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;

/** The app's proxy when the harness is on another machine. No HTTP client can put the token ahead of a connection. */
final class Relay {
  static final String HOST = "127.0.0.1";

  private Relay() {}

  /** Returns the loopback port, which stays open for the life of the process. */
  static int start(final Address harness, final int proxyPort) throws IOException {
    final ServerSocket listener = new ServerSocket(0, 128, InetAddress.getByName(HOST));
    Threads.start("relay", new Runnable() {
      @Override
      public void run() {
        try {
          while (true) serve(listener.accept(), harness, proxyPort);
        } catch (IOException closed) {
          // The process is ending.
        }
      }
    });
    return listener.getLocalPort();
  }

  private static void serve(final Socket app, final Address harness, final int proxyPort) {
    Threads.start("relay", new Runnable() {
      @Override
      public void run() {
        final Socket mock;
        try {
          app.setTcpNoDelay(true);
          mock = harness.connect(proxyPort, "mock");
        } catch (IOException unreachable) {
          close(app, true);
          return;
        }
        final AtomicInteger openDirections = new AtomicInteger(2);
        Threads.start("relay", new Runnable() {
          @Override
          public void run() {
            copy(app, mock, openDirections);
          }
        });
        copy(mock, app, openDirections);
      }
    });
  }

  private static void copy(Socket from, Socket to, AtomicInteger openDirections) {
    boolean broken = false;
    try {
      InputStream input = from.getInputStream();
      OutputStream output = to.getOutputStream();
      byte[] buffer = new byte[16384];
      for (int count = input.read(buffer); count >= 0; count = input.read(buffer)) output.write(buffer, 0, count);
      to.shutdownOutput();
    } catch (IOException reset) {
      broken = true;
    }
    if (broken || openDirections.decrementAndGet() == 0) {
      close(from, broken);
      close(to, broken);
    }
  }

  /** A reset is passed on as a reset, because the mock sends one as a fault. */
  private static void close(Socket socket, boolean reset) {
    try {
      try {
        if (reset) socket.setSoLinger(true, 0);
      } finally {
        socket.close();
      }
    } catch (IOException alreadyClosed) {
      // Closed is what was wanted.
    }
  }
}
