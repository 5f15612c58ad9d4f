package dev.backcourt.probe.hooks;

import dev.backcourt.probe.Probe;
import dev.backcourt.probe.Settings;
import dev.backcourt.probe.Trust;
import dev.backcourt.probe.weave.SwapsCall;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.ssl.SSLSocket;
import org.apache.http.HttpHost;
import org.apache.http.HttpRequest;
import org.apache.http.HttpResponse;
import org.apache.http.client.HttpClient;
import org.apache.http.client.ResponseHandler;
import org.apache.http.client.methods.HttpUriRequest;
import org.apache.http.conn.params.ConnRoutePNames;
import org.apache.http.conn.scheme.LayeredSocketFactory;
import org.apache.http.conn.scheme.Scheme;
import org.apache.http.params.HttpParams;
import org.apache.http.protocol.HttpContext;

/** Sends Apache's legacy client through the mock. Only apps that call that client ever load this class. */
public final class ApacheHooks {
  private static final Scheme HTTPS = new Scheme("https", new TunnelFactory(), 443);

  private ApacheHooks() {}

  @SwapsCall
  public static HttpResponse execute(HttpClient client, HttpUriRequest request) throws IOException {
    route(client, request);
    return client.execute(request);
  }

  @SwapsCall
  public static HttpResponse execute(HttpClient client, HttpUriRequest request, HttpContext context) throws IOException {
    route(client, request);
    return client.execute(request, context);
  }

  @SwapsCall
  public static <T> T execute(HttpClient client, HttpUriRequest request, ResponseHandler<T> handler) throws IOException {
    route(client, request);
    return client.execute(request, handler);
  }

  @SwapsCall
  public static <T> T execute(HttpClient client, HttpUriRequest request, ResponseHandler<T> handler, HttpContext context)
      throws IOException {
    route(client, request);
    return client.execute(request, handler, context);
  }

  @SwapsCall
  public static HttpResponse execute(HttpClient client, HttpHost target, HttpRequest request) throws IOException {
    route(client, target, request);
    return client.execute(target, request);
  }

  @SwapsCall
  public static HttpResponse execute(HttpClient client, HttpHost target, HttpRequest request, HttpContext context)
      throws IOException {
    route(client, target, request);
    return client.execute(target, request, context);
  }

  @SwapsCall
  public static <T> T execute(HttpClient client, HttpHost target, HttpRequest request, ResponseHandler<T> handler)
      throws IOException {
    route(client, target, request);
    return client.execute(target, request, handler);
  }

  @SwapsCall
  public static <T> T execute(
      HttpClient client, HttpHost target, HttpRequest request, ResponseHandler<T> handler, HttpContext context)
      throws IOException {
    route(client, target, request);
    return client.execute(target, request, handler, context);
  }

  /** With no target the client takes one from its parameters. */
  private static void route(HttpClient client, HttpHost target, HttpRequest request) {
    route(client, request, target == null ? null : target.getHostName(), target == null ? -1 : target.getPort());
  }

  private static void route(HttpClient client, HttpUriRequest request) {
    route(client, request, request.getURI().getHost(), request.getURI().getPort());
  }

  private static void route(HttpClient client, HttpRequest request, String host, int port) {
    Settings settings = Probe.settings();
    if (!settings.routesToMock(host, port)) return;
    request.getParams().setParameter(ConnRoutePNames.DEFAULT_PROXY, new HttpHost(settings.proxyHost, settings.proxyPort));
    client.getConnectionManager().getSchemeRegistry().register(HTTPS);
  }

  /** Behind a proxy the client opens a plain socket and asks only for TLS on top of it. */
  private static final class TunnelFactory implements LayeredSocketFactory {
    @Override
    public Socket createSocket(Socket tunnel, String host, int port, boolean autoClose) throws IOException {
      return Trust.socketFactory().createSocket(tunnel, host, port, autoClose);
    }

    @Override
    public Socket createSocket() throws IOException {
      return Trust.socketFactory().createSocket();
    }

    @Override
    public Socket connectSocket(Socket socket, String host, int port, InetAddress from, int fromPort, HttpParams params)
        throws IOException {
      throw new IOException("backcourt allows no direct https connection to " + host + ":" + port);
    }

    @Override
    public boolean isSecure(Socket socket) {
      return socket instanceof SSLSocket;
    }
  }
}
