package dev.backcourt.probe.urlconnection;

import java.io.IOException;
import java.io.OutputStream;

/** In a streaming mode the request goes out as it is written, so a call can fail here. */
final class RequestBody extends OutputStream {
  private final OutputStream stream;
  private final ConnectionCall call;
  private final byte[] single = new byte[1];
  private boolean closed;

  RequestBody(OutputStream stream, ConnectionCall call) {
    this.stream = stream;
    this.call = call;
  }

  @Override
  public void write(int value) throws IOException {
    single[0] = (byte) value;
    write(single, 0, 1);
  }

  @Override
  public void write(byte[] buffer, int offset, int length) throws IOException {
    call.enter();
    try {
      stream.write(buffer, offset, length);
    } catch (IOException error) {
      throw failed(error);
    } finally {
      call.leave();
    }
  }

  @Override
  public void flush() throws IOException {
    call.enter();
    try {
      stream.flush();
    } catch (IOException error) {
      throw failed(error);
    } finally {
      call.leave();
    }
  }

  @Override
  public void close() throws IOException {
    call.enter();
    try {
      stream.close();
    } catch (IOException error) {
      throw failed(error);
    } finally {
      closed = true;
      call.leave();
    }
  }

  @Override
  public String toString() {
    return stream.toString();
  }

  /** A write after the close is refused, but does the request no harm. */
  private IOException failed(IOException error) {
    if (!closed) call.progress.failed(error);
    return error;
  }
}
