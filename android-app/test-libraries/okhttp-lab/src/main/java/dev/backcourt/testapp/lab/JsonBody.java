package dev.backcourt.testapp.lab;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import okio.BufferedSink;

final class JsonBody extends RequestBody {
  private final byte[] bytes;
  private final boolean oneShot;

  JsonBody(String text, boolean oneShot) {
    bytes = text.getBytes(StandardCharsets.UTF_8);
    this.oneShot = oneShot;
  }

  @Override
  public MediaType contentType() {
    return MediaType.parse("application/json");
  }

  @Override
  public long contentLength() {
    return bytes.length;
  }

  @Override
  public void writeTo(BufferedSink sink) throws IOException {
    sink.write(bytes);
  }

  /** An override from OkHttp 3.14 on. */
  public boolean isOneShot() {
    return oneShot;
  }
}
