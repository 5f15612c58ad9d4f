package dev.backcourt.testapp.everyhook;

import java.io.IOException;
import org.apache.http.HttpHost;
import org.apache.http.client.HttpClient;
import org.apache.http.client.ResponseHandler;
import org.apache.http.client.methods.HttpUriRequest;
import org.apache.http.protocol.HttpContext;

final class Apache {
  static Object[] execute(HttpClient client, HttpHost host, HttpUriRequest request, ResponseHandler<String> handler, HttpContext context)
      throws IOException {
    return new Object[] {
      client.execute(request), client.execute(request, context),
      client.execute(request, handler), client.execute(request, handler, context),
      client.execute(host, request), client.execute(host, request, context),
      client.execute(host, request, handler), client.execute(host, request, handler, context),
    };
  }
}
