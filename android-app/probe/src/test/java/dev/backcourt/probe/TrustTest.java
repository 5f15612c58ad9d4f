package dev.backcourt.probe;

import static org.junit.Assert.assertEquals;

import dev.backcourt.probe.hooks.TlsHooks;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.junit.After;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class TrustTest {
  private static final String PASSWORD = "secret";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @After
  public void forgetMock() {
    Trust.mock = null;
  }

  @Test
  public void serverBesideTheMock_isJudgedWithItsHostName() throws Exception {
    // Asked with no host, as the mock's trust always is, this refuses the chain.
    Trust.mock = new PerDomainTrust();
    PerDomainTrust platform = new PerDomainTrust();
    SSLContext client = SSLContext.getInstance("TLS");
    TlsHooks.init(client, null, new TrustManager[] {platform}, null);

    try (SSLServerSocket server = listen();
        SSLSocket socket = (SSLSocket) client.getSocketFactory().createSocket("127.0.0.1", server.getLocalPort())) {
      new Thread(() -> greet(server)).start();
      assertEquals(1, socket.getInputStream().read());
    }
    assertEquals(Collections.singletonList("127.0.0.1"), platform.hosts);
  }

  private SSLServerSocket listen() throws Exception {
    Path file = folder.getRoot().toPath().resolve("server.p12");
    String keytool = Paths.get(System.getProperty("java.home"), "bin", "keytool").toString();
    String[] command = {keytool, "-genkeypair", "-keyalg", "EC", "-dname", "CN=own", "-storepass", PASSWORD, "-keystore", file.toString()};
    assertEquals(0, new ProcessBuilder(command).start().waitFor());
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(new ByteArrayInputStream(Files.readAllBytes(file)), PASSWORD.toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, PASSWORD.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return (SSLServerSocket) context.getServerSocketFactory().createServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
  }

  private static void greet(SSLServerSocket server) {
    try (Socket socket = server.accept()) {
      socket.getOutputStream().write(1);
    } catch (IOException refused) {
      // The client's side of the test says why.
    }
  }

  /** Behaves as Android's RootTrustManager does for an app with a domain-config. */
  private static final class PerDomainTrust extends X509ExtendedTrustManager {
    final List<String> hosts = new ArrayList<>();

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
      throw new CertificateException("the host is needed");
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket) {
      hosts.add(((SSLSocket) socket).getHandshakeSession().getPeerHost());
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine) {
      hosts.add(engine.getPeerHost());
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) {}

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket) {}

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine) {}

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
