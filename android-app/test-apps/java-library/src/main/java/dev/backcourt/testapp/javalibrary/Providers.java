package dev.backcourt.testapp.javalibrary;

import static dev.backcourt.testapp.javalibrary.Keys.GCM;
import static dev.backcourt.testapp.javalibrary.Keys.MESSAGE;
import static dev.backcourt.testapp.javalibrary.Keys.cipher;
import static dev.backcourt.testapp.javalibrary.Keys.hex;
import static dev.backcourt.testapp.javalibrary.Keys.roundTrip;

import android.net.http.X509TrustManagerExtensions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.security.Key;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.Security;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.security.spec.MGF1ParameterSpec;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Android's security providers, their names for algorithms and their defaults. */
final class Providers {
  private static final Key AES = new SecretKeySpec(new byte[16], "AES");
  private static final char[] PASSWORD = "password".toCharArray();

  private Providers() {}

  static void report() {
    Report.of("providers", () -> Arrays.stream(Security.getProviders()).map(Provider::getName).collect(Collectors.joining(" ")));
    Report.of("defaults", () -> List.of(
        KeyStore.getDefaultType(), TrustManagerFactory.getDefaultAlgorithm(), KeyManagerFactory.getDefaultAlgorithm()));
    Report.of("TLS", () -> SSLContext.getInstance("TLSv1.2", "AndroidOpenSSL").getProvider().getName());
    Report.of("X509 managers", () -> TrustManagerFactory.getInstance("X509").getProvider().getName() + " "
        + KeyManagerFactory.getInstance("X509").getProvider().getName());
    Report.of("BKS", () -> storeAndLoad("BKS", null));
    ciphers();
    Report.of("BKS with a key", () -> storeAndLoad("BKS", KeyPairGenerator.getInstance("EC").generateKeyPair()));
    Report.of("PKCS12", () -> storeAndLoad("PKCS12", KeyPairGenerator.getInstance("EC").generateKeyPair()));
    Report.of("trust by host", () -> {
      TrustManagerFactory factory = TrustManagerFactory.getInstance("X509");
      factory.init((KeyStore) null);
      X509TrustManager trust = (X509TrustManager) factory.getTrustManagers()[0];
      X509Certificate[] chain = {trust.getAcceptedIssuers()[0]};
      return new X509TrustManagerExtensions(trust).checkServerTrusted(chain, "RSA", "example.test").size();
    });
    Report.of("SunJCE", () -> Cipher.getInstance("AES", "SunJCE"));
    Report.of("JKS", () -> KeyStore.getInstance("JKS"));
    Report.of("SunX509", () -> KeyManagerFactory.getInstance("SunX509"));
    Report.of("SHA3", () -> MessageDigest.getInstance("SHA3-256"));
    Report.of("BC removed", () -> {
      Security.removeProvider("BC");
      return KeyStore.getInstance("BKS");
    });
  }

  private static void ciphers() {
    Report.of("PKCS7", () -> roundTrip("AES/CBC/PKCS7Padding", AES, AES));
    Report.of("GCM with a plain IV", () -> hex(cipher(GCM, Cipher.ENCRYPT_MODE, AES, new IvParameterSpec(new byte[12])).doFinal()));
    Report.of("CFB", () -> roundTrip("AES/CFB/NoPadding", AES, AES));
    Report.of("RSA", () -> {
      KeyPair pair = KeyPairGenerator.getInstance("RSA").generateKeyPair();
      Cipher oaep = cipher("RSA/ECB/OAEPWithSHA-256AndMGF1Padding", Cipher.ENCRYPT_MODE, pair.getPublic(), null);
      Cipher plain = cipher("RSA", Cipher.ENCRYPT_MODE, pair.getPublic(), null);
      OAEPParameterSpec spec = oaep.getParameters().getParameterSpec(OAEPParameterSpec.class);
      return List.of(
          roundTrip("RSA/None/PKCS1Padding", pair.getPublic(), pair.getPrivate()),
          Arrays.equals(plain.doFinal(MESSAGE), plain.doFinal(MESSAGE)) ? "unpadded" : "padded",
          "masked by " + ((MGF1ParameterSpec) spec.getMGFParameters()).getDigestAlgorithm());
    });
    for (String name : List.of("PBKDF2WithHmacSHA1", "PBKDF2withHmacSHA1And8BIT")) {
      PBEKeySpec spec = new PBEKeySpec(PASSWORD, "salt".getBytes(), 4096, 160);
      Report.of(name, () -> hex(SecretKeyFactory.getInstance(name).generateSecret(spec).getEncoded()));
    }
    Report.of("a seed fixes SHA1PRNG", () -> seeded() == seeded());
    Report.of("strong random", () -> SecureRandom.getInstanceStrong().getProvider().getName());
  }

  private static long seeded() throws Exception {
    SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
    random.setSeed(MESSAGE);
    return random.nextLong();
  }

  /** Whether a system CA, and a private key if one is given, come back from a key store's file. */
  private static boolean storeAndLoad(String type, KeyPair pair) throws Exception {
    KeyStore system = KeyStore.getInstance("AndroidCAStore");
    system.load(null);
    Certificate certificate = system.getCertificate(system.aliases().nextElement());
    KeyStore written = KeyStore.getInstance(type);
    written.load(null);
    if (pair == null) {
      written.setCertificateEntry("entry", certificate);
    } else {
      written.setKeyEntry("entry", pair.getPrivate(), PASSWORD, new Certificate[] {certificate});
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    written.store(file, PASSWORD);
    KeyStore read = KeyStore.getInstance(type);
    read.load(new ByteArrayInputStream(file.toByteArray()), PASSWORD);
    return read.getCertificate("entry").equals(certificate) && (pair == null || read.getKey("entry", PASSWORD) != null);
  }
}
