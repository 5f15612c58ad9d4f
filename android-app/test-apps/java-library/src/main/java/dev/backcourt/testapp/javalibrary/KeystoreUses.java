package dev.backcourt.testapp.javalibrary;

import static android.security.keystore.KeyProperties.PURPOSE_AGREE_KEY;
import static android.security.keystore.KeyProperties.PURPOSE_DECRYPT;
import static android.security.keystore.KeyProperties.PURPOSE_ENCRYPT;
import static android.security.keystore.KeyProperties.PURPOSE_SIGN;
import static dev.backcourt.testapp.javalibrary.Keys.GCM;
import static dev.backcourt.testapp.javalibrary.Keys.KEYSTORE;
import static dev.backcourt.testapp.javalibrary.Keys.MESSAGE;
import static dev.backcourt.testapp.javalibrary.Keys.cipher;
import static dev.backcourt.testapp.javalibrary.Keys.gcmSpec;
import static dev.backcourt.testapp.javalibrary.Keys.pair;
import static dev.backcourt.testapp.javalibrary.Keys.roundTrip;
import static dev.backcourt.testapp.javalibrary.Keys.secret;
import static dev.backcourt.testapp.javalibrary.Keys.spec;
import static dev.backcourt.testapp.javalibrary.Keys.store;

import android.content.Context;
import android.security.keystore.KeyInfo;
import android.security.keystore.KeyProtection;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.security.Key;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.security.spec.MGF1ParameterSpec;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;
import javax.crypto.spec.SecretKeySpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;

/** What a phone's Keystore allows. */
final class KeystoreUses {
  private KeystoreUses() {}

  static void report(Context context) {
    secretKeys();
    keyPairs(context);
    Report.of("a trusted certificate", () -> {
      store().setCertificateEntry("trusted", store().getCertificate("ec"));
      return store().isCertificateEntry("trusted") + " " + store().getKey("trusted", null);
    });
    Report.of("TLS", KeystoreUses::serveTls);
    Report.of("aliases", () -> {
      store().deleteEntry("cbc");
      return Collections.list(store().aliases());
    });
  }

  private static void secretKeys() {
    Report.of("AES-GCM", () -> roundTrip(GCM, secret("AES", gcmSpec("gcm").setKeySize(256)), store().getKey("gcm", null)));
    Report.of("AES-CBC", () -> {
      Key key = secret("AES", gcmSpec("cbc").setBlockModes("CBC").setEncryptionPaddings("PKCS7Padding"));
      return roundTrip("AES/CBC/PKCS7Padding", key, key);
    });
    Report.of("a secret key's bytes", () -> store().getKey("gcm", null).getEncoded());
    Report.of("key info", () -> {
      SecretKey key = ((KeyStore.SecretKeyEntry) store().getEntry("gcm", null)).getSecretKey();
      KeyInfo info = (KeyInfo) SecretKeyFactory.getInstance("AES", KEYSTORE).getKeySpec(key, KeyInfo.class);
      return List.of(info.getKeystoreAlias(), info.getKeySize(), List.of(info.getBlockModes()), info.getSecurityLevel());
    });
    Report.of("imported AES", () -> {
      KeyProtection rules = new KeyProtection.Builder(PURPOSE_ENCRYPT).setBlockModes("GCM")
          .setEncryptionPaddings("NoPadding").setRandomizedEncryptionRequired(false).build();
      store().setEntry("imported", new KeyStore.SecretKeyEntry(new SecretKeySpec(new byte[16], "AES")), rules);
      GCMParameterSpec zeros = new GCMParameterSpec(128, new byte[12]);
      return Keys.hex(cipher(GCM, Cipher.ENCRYPT_MODE, store().getKey("imported", null), zeros).doFinal(new byte[16]));
    });
    Report.of("imported HMAC", () -> {
      byte[] bytes = new byte[20];
      Arrays.fill(bytes, (byte) 0x0b);
      KeyProtection rules = new KeyProtection.Builder(PURPOSE_SIGN).build();
      store().setEntry("hmac", new KeyStore.SecretKeyEntry(new SecretKeySpec(bytes, "HmacSHA256")), rules);
      return Keys.hex(mac(store().getKey("hmac", null)));
    });
    Report.of("new HMAC", () -> mac(secret("HmacSHA256", spec("hmac", PURPOSE_SIGN))).length);
  }

  @SuppressWarnings("deprecation")
  private static void keyPairs(Context context) {
    Report.of("RSA by the old spec", () -> {
      KeyPair pair = pair("RSA", new android.security.KeyPairGeneratorSpec.Builder(context).setAlias("rsa")
          .setSubject(new X500Principal("CN=Reader")).setSerialNumber(BigInteger.TEN)
          .setStartDate(new Date(0)).setEndDate(new Date(4_000_000_000_000L)).build());
      return roundTrip("RSA/ECB/PKCS1Padding", store().getCertificate("rsa").getPublicKey(), pair.getPrivate());
    });
    Report.of("its certificate", () -> {
      X509Certificate certificate = (X509Certificate) ((KeyStore.PrivateKeyEntry) store().getEntry("rsa", null)).getCertificate();
      certificate.verify(certificate.getPublicKey());
      return certificate.getSubjectX500Principal() + " " + certificate.getSerialNumber();
    });
    Report.of("a private key's bytes", () -> store().getKey("rsa", null).getEncoded());
    Report.of("RSA signatures", () -> signs("SHA256withRSA", "rsa") + " " + signs("SHA256withRSA/PSS", "rsa"));
    Report.of("RSA-OAEP", () -> {
      KeyPair pair = pair("RSA", spec("oaep", PURPOSE_DECRYPT).setDigests("SHA-256").setEncryptionPaddings("OAEPPadding").build());
      OAEPParameterSpec oaep = new OAEPParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA1, PSource.PSpecified.DEFAULT);
      byte[] encrypted = cipher("RSA/ECB/OAEPPadding", Cipher.ENCRYPT_MODE, pair.getPublic(), oaep).doFinal(MESSAGE);
      return new String(cipher("RSA/ECB/OAEPPadding", Cipher.DECRYPT_MODE, pair.getPrivate(), oaep).doFinal(encrypted));
    });
    Report.of("ECDSA", () -> {
      pair("EC", spec("ec", PURPOSE_SIGN).setDigests("SHA-256").build());
      return signs("SHA256withECDSA", "ec");
    });
    Report.of("ECDH", () -> {
      KeyPair own = pair("EC", spec("ecdh", PURPOSE_AGREE_KEY).build());
      KeyPair other = KeyPairGenerator.getInstance("EC").generateKeyPair();
      return Arrays.equals(agree(own, other), agree(other, own));
    });
    Report.of("imported EC", () -> {
      KeyPair pair = KeyPairGenerator.getInstance("EC").generateKeyPair();
      store().setKeyEntry("own", pair.getPrivate(), null, new Certificate[] {store().getCertificate("ec")});
      return signs("SHA256withECDSA", new KeyPair(pair.getPublic(), (PrivateKey) store().getKey("own", null)));
    });
  }

  /** Shakes hands with itself, with one key pair left to choose from. */
  private static String serveTls() throws Exception {
    for (String alias : List.of("ec", "ecdh", "own", "oaep", "rsa")) store().deleteEntry(alias);
    pair("EC", spec("tls", PURPOSE_SIGN).setDigests("NONE", "SHA-256").setCertificateSubject(new X500Principal("CN=Server")).build());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("X509");
    keys.init(store(), null);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("X509");
    trust.init(store());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket server = context.getServerSocketFactory().createServerSocket(0, 1, loopback);
        SSLSocket client = (SSLSocket) context.getSocketFactory().createSocket(loopback, server.getLocalPort());
        SSLSocket accepted = (SSLSocket) server.accept()) {
      Thread serving = new Thread(accepted::getSession);
      serving.start();
      client.startHandshake();
      // The JDK's close waits for bytes that it has counted, and for ever if the handshake takes them meanwhile.
      serving.join();
      return client.getSession().getPeerPrincipal().getName();
    }
  }

  private static byte[] mac(Key key) throws Exception {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(key);
    return mac.doFinal("Hi There".getBytes());
  }

  private static boolean signs(String algorithm, String alias) throws Exception {
    return signs(algorithm, new KeyPair(store().getCertificate(alias).getPublicKey(), (PrivateKey) store().getKey(alias, null)));
  }

  /** Signs and verifies with one object. */
  private static boolean signs(String algorithm, KeyPair pair) throws Exception {
    Signature signature = Signature.getInstance(algorithm);
    signature.initSign(pair.getPrivate());
    signature.update(MESSAGE);
    byte[] signed = signature.sign();
    signature.initVerify(pair.getPublic());
    signature.update(MESSAGE);
    return signature.verify(signed);
  }

  private static byte[] agree(KeyPair own, KeyPair other) throws Exception {
    KeyAgreement agreement = KeyAgreement.getInstance("ECDH");
    agreement.init(own.getPrivate());
    agreement.doPhase(other.getPublic(), true);
    return agreement.generateSecret();
  }
}
