package dev.backcourt.testapp.clients;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URL;
import java.net.URLConnection;
import java.util.Scanner;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLPeerUnverifiedException;

/** The platform's own client. It uses no library, so it also runs in a copy of the app that has none. */
final class Connections {
  private Connections() {}

  static String fetch(String via, String url) throws IOException {
    if (via.equals("connection-defaults")) {
      HttpsURLConnection.setDefaultSSLSocketFactory(Pins.socketFactory());
      HttpsURLConnection.setDefaultHostnameVerifier((host, session) -> false);
    }
    URLConnection connection = via.equals("connection-no-proxy") ? new URL(url).openConnection(Proxy.NO_PROXY) : new URL(url).openConnection();
    if (via.equals("connection-factory")) ((HttpsURLConnection) connection).setSSLSocketFactory(Pins.socketFactory());
    if (via.equals("connection-verifier")) ((HttpsURLConnection) connection).setHostnameVerifier((host, session) -> false);
    if (via.equals("connection-pinned-by-hand")) checkByHand((HttpsURLConnection) connection);
    try (InputStream body = connection.getInputStream()) {
      return new Scanner(body).nextLine();
    }
  }

  static void checkByHand(HttpsURLConnection connection) throws IOException {
    connection.connect();
    if (connection.getServerCertificates()[0].getPublicKey().getEncoded().length > 0) {
      connection.disconnect();
      throw new SSLPeerUnverifiedException("The key is not the pinned one");
    }
  }
}
