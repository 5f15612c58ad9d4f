package dev.backcourt.testapp.javalibrary;

import static android.security.keystore.KeyProperties.PURPOSE_DECRYPT;
import static android.security.keystore.KeyProperties.PURPOSE_ENCRYPT;

import android.security.keystore.KeyGenParameterSpec;
import java.math.BigInteger;
import java.security.Key;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.Cipher;
import javax.crypto.KeyGenerator;
import javax.crypto.SecretKey;

/** Short ways to make and use keys. */
final class Keys {
  static final String KEYSTORE = "AndroidKeyStore";
  static final String GCM = "AES/GCM/NoPadding";
  static final byte[] MESSAGE = "hello".getBytes();

  private Keys() {}

  static KeyStore store() throws Exception {
    KeyStore store = KeyStore.getInstance(KEYSTORE);
    store.load(null);
    return store;
  }

  static KeyGenParameterSpec.Builder spec(String alias, int purposes) {
    return new KeyGenParameterSpec.Builder(alias, purposes);
  }

  static KeyGenParameterSpec.Builder gcmSpec(String alias) {
    return spec(alias, PURPOSE_ENCRYPT | PURPOSE_DECRYPT).setBlockModes("GCM").setEncryptionPaddings("NoPadding");
  }

  static SecretKey secret(String algorithm, KeyGenParameterSpec.Builder spec) throws Exception {
    KeyGenerator generator = KeyGenerator.getInstance(algorithm, KEYSTORE);
    generator.init(spec.build());
    return generator.generateKey();
  }

  static KeyPair pair(String algorithm, AlgorithmParameterSpec spec) throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm, KEYSTORE);
    generator.initialize(spec);
    return generator.generateKeyPair();
  }

  static Cipher cipher(String transformation, int mode, Key key, AlgorithmParameterSpec spec) throws Exception {
    Cipher cipher = Cipher.getInstance(transformation);
    if (spec == null) {
      cipher.init(mode, key);
    } else {
      cipher.init(mode, key, spec);
    }
    return cipher;
  }

  /** Encrypts and decrypts with one object. */
  static String roundTrip(String transformation, Key encrypting, Key decrypting) throws Exception {
    Cipher cipher = cipher(transformation, Cipher.ENCRYPT_MODE, encrypting, null);
    byte[] encrypted = cipher.doFinal(MESSAGE);
    cipher.init(Cipher.DECRYPT_MODE, decrypting, cipher.getIV() == null ? null : cipher.getParameters());
    return new String(cipher.doFinal(encrypted));
  }

  static String hex(byte[] bytes) {
    return String.format("%0" + 2 * bytes.length + "x", new BigInteger(1, bytes));
  }
}
