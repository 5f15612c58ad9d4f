package dev.backcourt.testapp.everyhook;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.Socket;
import java.net.URL;
import java.net.URLConnection;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocketFactory;

final class Connections {
  static Object[] open(URL url, Proxy proxy) throws IOException {
    return new Object[] {url.openConnection(), url.openConnection(proxy), url.openStream(), url.getContent(), ProxySelector.getDefault()};
  }

  static Object[] use(HttpURLConnection connection) throws IOException {
    connection.connect();
    connection.disconnect();
    return new Object[] {
      connection.getOutputStream(), connection.getResponseCode(), connection.getResponseMessage(), connection.getInputStream(),
      connection.getErrorStream(), connection.getContent(), connection.getContent(new Class<?>[0]), connection.getRequestProperty("Accept"),
    };
  }

  static Object[] headers(URLConnection plain, HttpsURLConnection secure) {
    return new Object[] {
      plain.getHeaderField("ETag"), plain.getHeaderField(0), plain.getHeaderFieldKey(0), plain.getHeaderFields(),
      plain.getHeaderFieldInt("Age", 0), plain.getHeaderFieldLong("Age", 0), plain.getHeaderFieldDate("Date", 0),
      secure.getContentType(), secure.getContentEncoding(), secure.getContentLength(), secure.getContentLengthLong(),
      secure.getDate(), secure.getExpiration(), secure.getLastModified(),
    };
  }

  static boolean secure(HttpsURLConnection connection, HostnameVerifier verifier, SSLSession session) throws GeneralSecurityException {
    SSLContext.getDefault().init(null, null, null);
    connection.setSSLSocketFactory(HttpsURLConnection.getDefaultSSLSocketFactory());
    connection.setSSLSocketFactory((SSLSocketFactory) SSLSocketFactory.getDefault());
    connection.setHostnameVerifier(verifier);
    return verifier.verify("api.example.test", session);
  }

  static InetAddress[] connect(Socket socket, String host) throws IOException {
    socket.connect(new InetSocketAddress(InetAddress.getByName(host), 443), 1000);
    socket.setSoTimeout((int) TimeUnit.MILLISECONDS.toNanos(1));
    socket.getOutputStream().write(socket.getInputStream().read());
    return InetAddress.getAllByName(host);
  }

  static Exception[] refusals(String why) {
    return new Exception[] {
      new SSLPeerUnverifiedException(why), new SSLHandshakeException(why), new SSLException(why), new CertificateException(why),
    };
  }
}
