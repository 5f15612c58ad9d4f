package dev.backcourt.probe.streams;

import dev.backcourt.probe.idle.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.WeakReference;
import java.net.Socket;
import java.nio.charset.StandardCharsets;

/**
 * Counts the bytes of a socket to the mock, above any TLS. It is followed once it turns out to carry a WebSocket or HTTP/2,
 * on which either side may speak at any time, and a thread reads for as long as it is open.
 */
public final class Duplex {
  private static final byte[] HTTP2_PREFACE = "PRI * HTTP/2".getBytes(StandardCharsets.US_ASCII);
  private static final byte[] UPGRADED = "HTTP/1.1 101".getBytes(StandardCharsets.US_ASCII);

  public final Reader reader = new Reader();

  private final WeakReference<Socket> socket;
  private volatile long written;
  /** Null until it is followed. */
  private volatile String protocol;

  private volatile boolean awaitsReply;

  public Duplex(Socket socket) {
    this.socket = new WeakReference<>(socket);
  }

  public String protocol() {
    return protocol;
  }

  public long written() {
    return written;
  }

  public boolean isClosed() {
    Socket its = socket.get();
    return its == null || its.isClosed();
  }

  public boolean isOf(Socket asked) {
    return socket.get() == asked;
  }

  public InputStream counted(final InputStream stream) {
    return new WrappedStream(stream) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = -1;
        reader.enter();
        try {
          count = stream.read(buffer, offset, length);
        } finally {
          reader.leave(count);
        }
        if (awaitsReply && startsWith(UPGRADED, buffer, offset, count)) follow("a WebSocket");
        awaitsReply = false;
        return count;
      }
    };
  }

  public OutputStream counted(final OutputStream stream) {
    return new OutputStream() {
      @Override
      public void write(byte[] buffer, int offset, int length) throws IOException {
        if (written == 0 && startsWith(HTTP2_PREFACE, buffer, offset, length)) follow("an HTTP/2 connection");
        awaitsReply = protocol == null;
        written += length;
        stream.write(buffer, offset, length);
      }

      @Override
      public void write(int single) throws IOException {
        write(new byte[] {(byte) single}, 0, 1);
      }

      @Override
      public void flush() throws IOException {
        stream.flush();
      }

      @Override
      public void close() throws IOException {
        stream.close();
      }
    };
  }

  private void follow(String found) {
    protocol = found;
    Streams.SOURCE.add(this);
  }

  private static boolean startsWith(byte[] start, byte[] buffer, int offset, int length) {
    if (length < start.length) return false;
    for (int i = 0; i < start.length; i++) if (buffer[offset + i] != start[i]) return false;
    return true;
  }
}
