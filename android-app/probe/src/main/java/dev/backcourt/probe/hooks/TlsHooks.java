package dev.backcourt.probe.hooks;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Event;
import dev.backcourt.probe.HostAwareTrust;
import dev.backcourt.probe.Trust;
import dev.backcourt.probe.time.SocketTimeout;
import dev.backcourt.probe.weave.RunsAfterNew;
import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyManagementException;
import java.security.KeyStore;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.regex.Pattern;
import javax.net.SocketFactory;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;

/** Makes the app accept the mock's certificate, however it sets up TLS, and reports pinning that still refuses it. */
public final class TlsHooks {
  /** One instance, because connections are pooled only between equal verifiers. The socket factory has checked the chain. */
  private static final HostnameVerifier ANY_HOST = new HostnameVerifier() {
    @Override
    public boolean verify(String host, SSLSession session) {
      return true;
    }
  };
  private static final Pattern ABOUT_PINS = Pattern.compile("(?i)\\b(pin(s|ned|ning)?|fingerprint|thumbprint)\\b");

  private static SSLContext defaultContext;

  private TlsHooks() {}

  static void trustMock(HttpsURLConnection connection) throws IOException {
    connection.setSSLSocketFactory(Trust.socketFactory());
    connection.setHostnameVerifier(ANY_HOST);
  }

  /** Okio's watchdog times OkHttp's reads, but in a handshake only the socket does. */
  @SwapsCall
  public static void startHandshake(SSLSocket socket) throws IOException {
    SocketTimeout timeout = SocketTimeout.begin("a TLS handshake", null, socket.getSoTimeout(), socket);
    try {
      socket.startHandshake();
    } catch (IOException error) {
      throw timeout.explain(error);
    } finally {
      timeout.end();
    }
  }

  /** The app's own factory would trust only its production certificates. */
  @SwapsCall
  public static void setSSLSocketFactory(HttpsURLConnection connection, SSLSocketFactory factory) {
    if (factory == null || !RoutingHooks.isRouted(connection.getURL())) connection.setSSLSocketFactory(factory);
  }

  @SwapsCall
  public static void setHostnameVerifier(HttpsURLConnection connection, HostnameVerifier verifier) {
    if (verifier == null || !RoutingHooks.isRouted(connection.getURL())) connection.setHostnameVerifier(verifier);
  }

  /** A client inside the APK, such as OkHttp, calls its verifier itself. */
  @SwapsCall
  public static boolean verify(HostnameVerifier verifier, String host, SSLSession session) {
    return isMock(session) || verifier.verify(host, session);
  }

  /** OkHttp and most pinning code build a context of their own. */
  @SwapsCall
  public static void init(SSLContext context, KeyManager[] keys, TrustManager[] trusted, SecureRandom random)
      throws KeyManagementException {
    X509TrustManager own = null;
    for (TrustManager manager : trusted == null ? platformTrust() : trusted) {
      if (own == null && manager instanceof X509TrustManager) own = (X509TrustManager) manager;
    }
    // The platform checks the host for a plain trust manager, and leaves that to an extended one.
    TrustManager both = own instanceof X509ExtendedTrustManager ? new HostAwareTrust((X509ExtendedTrustManager) own) : new Trust(own);
    context.init(keys, new TrustManager[] {both}, random);
  }

  @SwapsStaticCall(SSLContext.class)
  public static synchronized SSLContext getDefault() throws NoSuchAlgorithmException {
    if (defaultContext != null) return defaultContext;
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      init(context, null, null, null);
      defaultContext = context;
      return context;
    } catch (KeyManagementException cause) {
      throw new NoSuchAlgorithmException("backcourt could not set up TLS", cause);
    }
  }

  @SwapsStaticCall(HttpsURLConnection.class)
  public static SSLSocketFactory getDefaultSSLSocketFactory() throws NoSuchAlgorithmException {
    return getDefault().getSocketFactory();
  }

  /** A holder, since this method's name is taken above. */
  public static final class OfFactory {
    @SwapsStaticCall(SSLSocketFactory.class)
    public static SocketFactory getDefault() throws NoSuchAlgorithmException {
      return getDefaultSSLSocketFactory();
    }
  }

  @RunsAfterNew
  public static void refusing(SSLPeerUnverifiedException error, String message) {
    reportPinning(error, message);
  }

  @RunsAfterNew
  public static void refusing(SSLHandshakeException error, String message) {
    reportPinning(error, message);
  }

  @RunsAfterNew
  public static void refusing(SSLException error, String message) {
    reportPinning(error, message);
  }

  @RunsAfterNew
  public static void refusing(CertificateException error, String message) {
    reportPinning(error, message);
  }

  /** Beside Volley nothing else would show it: no attempt fails, and no request arrives. */
  private static void reportPinning(Exception error, String message) {
    if (Call.current() != null || message == null || !ABOUT_PINS.matcher(message).find()) return;
    new Event("pin-refusal").put("error", error.toString()).emit();
  }

  private static boolean isMock(SSLSession session) {
    try {
      Certificate[] chain = session.getPeerCertificates();
      return Trust.isMock(Arrays.copyOf(chain, chain.length, X509Certificate[].class), "UNKNOWN");
    } catch (SSLException | RuntimeException notTheMock) {
      return false;
    }
  }

  private static TrustManager[] platformTrust() throws KeyManagementException {
    try {
      TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init((KeyStore) null);
      return factory.getTrustManagers();
    } catch (GeneralSecurityException cause) {
      throw new KeyManagementException(cause);
    }
  }
}
