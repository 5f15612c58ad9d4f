package dev.backcourt.probe.urlconnection;

import dev.backcourt.probe.streams.WrappedStream;
import java.io.IOException;
import java.io.InputStream;

/** Tells how much of a reply the app read, and how that ended. */
final class ReplyBody extends WrappedStream {
  private final InputStream stream;
  private final ConnectionCall call;

  ReplyBody(InputStream stream, ConnectionCall call) {
    super(stream);
    this.stream = stream;
    this.call = call;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    call.enter();
    call.reader.enter();
    int count = -1;
    try {
      count = stream.read(buffer, offset, length);
      if (count < 0) call.progress.bodyEnded(null);
      else call.progress.bodyRead(count);
      return count;
    } catch (IOException error) {
      call.progress.bodyEnded(error);
      throw error;
    } finally {
      call.reader.leave(count);
      call.leave();
    }
  }

  /** The platform may first read what is left, to keep the socket or to fill the cache. */
  @Override
  public void close() throws IOException {
    call.enter();
    try {
      stream.close();
    } finally {
      call.progress.bodyEnded(null);
      call.leave();
    }
  }
}
