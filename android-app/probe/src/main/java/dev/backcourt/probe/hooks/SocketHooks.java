package dev.backcourt.probe.hooks;

import dev.backcourt.probe.Probe;
import dev.backcourt.probe.streams.Duplex;
import dev.backcourt.probe.weave.SwapsCall;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import javax.net.ssl.SSLSocket;

/** Counts what passes on the sockets that a client inside the APK has to the mock. */
public final class SocketHooks {
  /** By local port, which is negative for the TLS socket on top of a plain one. */
  private static final Map<Integer, Duplex> counted = new HashMap<>();

  private SocketHooks() {}

  @SwapsCall
  public static InputStream getInputStream(Socket socket) throws IOException {
    InputStream stream = socket.getInputStream();
    Duplex duplex = duplexOf(socket);
    return duplex == null ? stream : duplex.counted(stream);
  }

  @SwapsCall
  public static OutputStream getOutputStream(Socket socket) throws IOException {
    OutputStream stream = socket.getOutputStream();
    Duplex duplex = duplexOf(socket);
    return duplex == null ? stream : duplex.counted(stream);
  }

  /** Also null for a socket of the app's own class that passes on the streams of another, which are counted already. */
  private static Duplex duplexOf(Socket socket) {
    if (socket.getPort() != Probe.settings().proxyPort) return null;
    int key = socket instanceof SSLSocket ? -socket.getLocalPort() : socket.getLocalPort();
    synchronized (counted) {
      // A closed one would keep the thread that last read it, until its port came up again.
      for (Iterator<Duplex> each = counted.values().iterator(); each.hasNext(); ) if (each.next().isClosed()) each.remove();
      if (!counted.containsKey(key)) counted.put(key, new Duplex(socket));
      return counted.get(key).isOf(socket) ? counted.get(key) : null;
    }
  }
}
