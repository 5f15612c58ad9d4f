package dev.backcourt.probe;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * Trusts the mock's CA. It is a plain X509TrustManager on purpose: the platform then passes it no
 * host name, and so applies neither the app's pins nor certificate transparency.
 */
public final class Trust implements X509TrustManager {
  /** A test may set it. */
  static X509TrustManager mock;

  private static SSLSocketFactory socketFactory;

  private final X509TrustManager fallback;

  /** @param fallback judges chains that are not the mock's; null rejects them */
  public Trust(X509TrustManager fallback) {
    this.fallback = fallback;
  }

  /** Always the same instance, because connections are pooled only between equal factories. */
  public static synchronized SSLSocketFactory socketFactory() throws IOException {
    if (socketFactory == null) {
      try {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, new TrustManager[] {new Trust(null)}, null);
        socketFactory = context.getSocketFactory();
      } catch (GeneralSecurityException cause) {
        throw new IOException("backcourt could not set up TLS", cause);
      }
    }
    return socketFactory;
  }

  public static boolean isMock(X509Certificate[] chain, String authType) {
    try {
      mock().checkServerTrusted(chain, authType);
      return true;
    } catch (CertificateException notTheMock) {
      return false;
    }
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
    try {
      mock().checkServerTrusted(chain, authType);
    } catch (CertificateException notTheMock) {
      if (fallback == null) throw notTheMock;
      fallback.checkServerTrusted(chain, authType);
    }
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
    if (fallback == null) throw new CertificateException("no client is trusted");
    fallback.checkClientTrusted(chain, authType);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return fallback == null ? new X509Certificate[0] : fallback.getAcceptedIssuers();
  }

  private static synchronized X509TrustManager mock() throws CertificateException {
    if (mock != null) return mock;
    try {
      byte[] pem = Probe.settings().caCertificate.getBytes(StandardCharsets.US_ASCII);
      KeyStore anchors = KeyStore.getInstance(KeyStore.getDefaultType());
      anchors.load(null, null);
      CertificateFactory certificates = CertificateFactory.getInstance("X.509");
      anchors.setCertificateEntry("mock", certificates.generateCertificate(new ByteArrayInputStream(pem)));
      TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(anchors);
      mock = (X509TrustManager) factory.getTrustManagers()[0];
      return mock;
    } catch (GeneralSecurityException | IOException cause) {
      throw new CertificateException("backcourt could not load the mock's CA", cause);
    }
  }
}
