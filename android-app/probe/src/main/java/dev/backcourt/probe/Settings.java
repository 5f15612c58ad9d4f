package dev.backcourt.probe;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.util.regex.Pattern;

/** What the harness tells the probe when the control line opens. */
public final class Settings {
  private static final Pattern LOOPBACK = Pattern.compile("localhost|127\\.[0-9.]+|\\[?::1\\]?");

  public final String proxyHost;
  public final int proxyPort;
  /** The mock's CA as PEM; empty without a harness. */
  final String caCertificate;
  private final int mockPort;

  Settings(String proxyHost, int proxyPort, int mockPort, String caCertificate) {
    this.proxyHost = proxyHost;
    this.proxyPort = proxyPort;
    this.mockPort = mockPort;
    this.caCertificate = caCertificate;
  }

  /** Points at a closed port, so a test whose harness is gone cannot fall through to production. */
  static Settings withoutHarness() {
    return new Settings("127.0.0.1", 1, -1, "");
  }

  public Proxy proxy() {
    return new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxyHost, proxyPort));
  }

  /** Everything goes to the mock, except another port on loopback: the app may run a server of its own. */
  public boolean routesToMock(String host, int port) {
    return host == null || port == mockPort || !LOOPBACK.matcher(host).matches();
  }
}
