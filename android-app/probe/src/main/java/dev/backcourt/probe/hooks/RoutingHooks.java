package dev.backcourt.probe.hooks;

import dev.backcourt.probe.Probe;
import dev.backcourt.probe.idle.UnhookedCalls;
import dev.backcourt.probe.okhttp.Routes;
import dev.backcourt.probe.urlconnection.Connections;
import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;

/** Sends the app's HTTP and HTTPS traffic through the mock, whichever client it uses. */
public final class RoutingHooks {
  private static final ProxySelector SELECTOR = new ProxySelector() {
    @Override
    public List<Proxy> select(URI uri) {
      boolean routed = !Routes.isDirect() && isRouted(uri.getScheme(), uri.getHost(), uri.getPort());
      if (routed) UnhookedCalls.SOURCE.connectingToMock();
      return Collections.singletonList(routed ? Probe.settings().proxy() : Proxy.NO_PROXY);
    }

    @Override
    public void connectFailed(URI uri, SocketAddress address, IOException failure) {}
  };

  private RoutingHooks() {}

  /** An explicit proxy is the only route. A selector would not do: Android's client falls back to a direct one. */
  @SwapsCall
  public static URLConnection openConnection(URL url) throws IOException {
    if (!isRouted(url)) return url.openConnection();
    URLConnection connection = url.openConnection(Probe.settings().proxy());
    if (connection instanceof HttpsURLConnection) TlsHooks.trustMock((HttpsURLConnection) connection);
    Connections.follow(connection);
    return connection;
  }

  @SwapsCall
  public static URLConnection openConnection(URL url, Proxy proxy) throws IOException {
    return isRouted(url) ? openConnection(url) : url.openConnection(proxy);
  }

  @SwapsCall
  public static InputStream openStream(URL url) throws IOException {
    return ConnectionHooks.getInputStream(openConnection(url));
  }

  @SwapsCall
  public static Object getContent(URL url) throws IOException {
    return ConnectionHooks.getContent(openConnection(url));
  }

  /** OkHttp asks for this once per client. Setting the default instead would not last: Android overwrites it. */
  @SwapsStaticCall(ProxySelector.class)
  public static ProxySelector getDefault() {
    return SELECTOR;
  }

  static boolean isRouted(URL url) {
    return isRouted(url.getProtocol(), url.getHost(), url.getPort());
  }

  private static boolean isRouted(String scheme, String host, int port) {
    boolean isHttp = "http".equalsIgnoreCase(scheme) || "https".equalsIgnoreCase(scheme);
    return isHttp && Probe.settings().routesToMock(host, port);
  }
}
