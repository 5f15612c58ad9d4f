package dev.backcourt.probe.urlconnection;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.streams.WrappedStream;
import dev.backcourt.probe.time.SocketTimeout;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;

/** Makes one connection's read timeout count app time, whether it is a call of its own or carries Volley's attempt. */
public final class ReadTimeout {
  /** The platform goes on throwing its first error, which here is that the connection was closed. */
  private volatile IOException timedOut;
  private volatile String tag;
  /** From then on only the body is waited for. */
  private volatile boolean isAnswered;

  ReadTimeout() {}

  /** Connecting reads too, for a tunnel and a handshake. */
  public void connect(HttpURLConnection connection) throws IOException {
    SocketTimeout timeout = begin(connection);
    try {
      connection.connect();
    } catch (IOException error) {
      throw explain(timeout, error);
    } finally {
      timeout.end();
    }
  }

  public int awaitStatus(HttpURLConnection connection) throws IOException {
    if (isAnswered) return connection.getResponseCode();
    SocketTimeout timeout = begin(connection);
    try {
      int status = connection.getResponseCode();
      isAnswered = true;
      return status;
    } catch (IOException error) {
      throw explain(timeout, error);
    } finally {
      timeout.end();
    }
  }

  /** Null for no stream. */
  public InputStream body(final HttpURLConnection connection, final InputStream stream) {
    if (stream == null) return null;
    return new WrappedStream(stream) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        SocketTimeout timeout = begin(connection);
        try {
          return stream.read(buffer, offset, length);
        } catch (IOException error) {
          throw explain(timeout, error);
        } finally {
          timeout.end();
        }
      }
    };
  }

  private SocketTimeout begin(final HttpURLConnection connection) throws IOException {
    if (timedOut != null) throw timedOut;
    if (tag == null && Call.current() != null) tag = Call.current().attemptTag;
    return SocketTimeout.begin(connection.getURL(), tag, connection.getReadTimeout(), new Closeable() {
      @Override
      public void close() {
        connection.disconnect();
      }
    });
  }

  private IOException explain(SocketTimeout timeout, IOException error) {
    if (timeout.hasRung()) timedOut = timeout.explain(error);
    return timedOut == null ? error : timedOut;
  }
}
