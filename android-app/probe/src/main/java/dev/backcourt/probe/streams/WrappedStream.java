package dev.backcourt.probe.streams;

import java.io.IOException;
import java.io.InputStream;

/** A stream whose every read goes through one method. Like the platform's, it skips by reading. */
public abstract class WrappedStream extends InputStream {
  private final InputStream inner;
  private final byte[] single = new byte[1];

  protected WrappedStream(InputStream inner) {
    this.inner = inner;
  }

  @Override
  public abstract int read(byte[] buffer, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    return read(single, 0, 1) < 0 ? -1 : single[0] & 0xff;
  }

  @Override
  public final int available() throws IOException {
    return inner.available();
  }

  @Override
  public void close() throws IOException {
    inner.close();
  }

  @Override
  public final String toString() {
    return inner.toString();
  }
}
