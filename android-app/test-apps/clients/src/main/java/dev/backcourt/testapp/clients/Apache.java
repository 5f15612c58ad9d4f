package dev.backcourt.testapp.clients;

import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import org.apache.http.HttpHost;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.conn.scheme.Scheme;
import org.apache.http.conn.ssl.SSLSocketFactory;
import org.apache.http.impl.client.BasicResponseHandler;
import org.apache.http.impl.client.DefaultHttpClient;

/** Apache's legacy client. */
final class Apache {
  private Apache() {}

  static String fetch(String via, String url) throws IOException, GeneralSecurityException {
    DefaultHttpClient client = new DefaultHttpClient();
    if (via.equals("apache-factory")) {
      KeyStore nobody = KeyStore.getInstance(KeyStore.getDefaultType());
      nobody.load(null, null);
      client.getConnectionManager().getSchemeRegistry().register(new Scheme("https", new SSLSocketFactory(nobody), 443));
    }
    if (!via.equals("apache-host")) return client.execute(new HttpGet(url), new BasicResponseHandler());
    URI uri = URI.create(url);
    return client.execute(new HttpHost(uri.getHost(), -1, uri.getScheme()), new HttpGet(uri.getPath()), new BasicResponseHandler());
  }
}
