package dev.backcourt.testapp.javalibrary;

import static android.security.keystore.KeyProperties.PURPOSE_DECRYPT;
import static android.security.keystore.KeyProperties.PURPOSE_SIGN;
import static dev.backcourt.testapp.javalibrary.Keys.GCM;
import static dev.backcourt.testapp.javalibrary.Keys.MESSAGE;
import static dev.backcourt.testapp.javalibrary.Keys.cipher;
import static dev.backcourt.testapp.javalibrary.Keys.gcmSpec;
import static dev.backcourt.testapp.javalibrary.Keys.pair;
import static dev.backcourt.testapp.javalibrary.Keys.roundTrip;
import static dev.backcourt.testapp.javalibrary.Keys.secret;
import static dev.backcourt.testapp.javalibrary.Keys.spec;
import static javax.crypto.Cipher.DECRYPT_MODE;
import static javax.crypto.Cipher.ENCRYPT_MODE;

import android.security.keystore.KeyGenParameterSpec;
import android.security.keystore.KeyPermanentlyInvalidatedException;
import android.security.keystore.KeyProperties;
import java.security.Key;
import java.security.KeyPair;
import java.security.Signature;
import java.util.Date;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;

/** Mistakes that a phone's Keystore refuses. */
final class KeystoreRefusals {
  private static final GCMParameterSpec OWN_IV = new GCMParameterSpec(128, new byte[12]);

  private KeystoreRefusals() {}

  static void report() {
    Report.of("wrong purpose", () -> encrypt(GCM, spec("key", PURPOSE_DECRYPT).setBlockModes("GCM").setEncryptionPaddings("NoPadding")));
    Report.of("wrong block mode", () -> encrypt("AES/CTR/NoPadding", gcmSpec("key")));
    Report.of("wrong padding", () -> encrypt("AES/CBC/PKCS7Padding", gcmSpec("key").setBlockModes("CBC")));
    Report.of("ECB", () -> secret("AES", gcmSpec("key").setBlockModes("ECB")));
    Report.of("own IV", () -> cipher(GCM, ENCRYPT_MODE, secret("AES", gcmSpec("key")), OWN_IV));
    Report.of("no IV to decrypt", () -> cipher(GCM, DECRYPT_MODE, secret("AES", gcmSpec("key")), null));
    Report.of("forged", () -> cipher(GCM, DECRYPT_MODE, secret("AES", gcmSpec("key")), OWN_IV).doFinal(new byte[32]));
    Report.of("second use of an IV", () -> {
      Cipher cipher = cipher(GCM, ENCRYPT_MODE, secret("AES", gcmSpec("key")), null);
      cipher.doFinal(MESSAGE);
      return cipher.doFinal(MESSAGE);
    });
    Report.of("expired", () -> encrypt(GCM, gcmSpec("key").setKeyValidityEnd(new Date(1000))));
    Report.of("not yet valid", () -> encrypt(GCM, gcmSpec("key").setKeyValidityStart(new Date(9_000_000_000_000L))));
    Report.of("used up", () -> {
      Key key = secret("AES", gcmSpec("key").setMaxUsageCount(1));
      return roundTrip(GCM, key, key);
    });
    Report.of("replaced", () -> roundTrip(GCM, secret("AES", gcmSpec("key")), secret("AES", gcmSpec("key"))));
    Report.of("a new key after a refusal", () -> {
      Key old = secret("AES", gcmSpec("key"));
      Key current = secret("AES", gcmSpec("key"));
      Cipher cipher = Cipher.getInstance(GCM);
      try {
        cipher.init(ENCRYPT_MODE, old);
      } catch (KeyPermanentlyInvalidatedException expected) {
        cipher.init(ENCRYPT_MODE, current);
      }
      return cipher.doFinal(MESSAGE).length;
    });
    Report.of("StrongBox", () -> secret("AES", gcmSpec("key").setIsStrongBoxBacked(true)));
    Report.of("lock screen", () -> secret("AES", gcmSpec("key").setUserAuthenticationRequired(true)
        .setUserAuthenticationParameters(30, KeyProperties.AUTH_DEVICE_CREDENTIAL)));
    Report.of("fingerprint", () -> secret("AES", gcmSpec("key").setUserAuthenticationRequired(true)));
    Report.of("wrong digest", () -> {
      Signature signature = Signature.getInstance("SHA512withECDSA");
      signature.initSign(pair("EC", spec("key", PURPOSE_SIGN).setDigests("SHA-256").build()).getPrivate());
      return signature.sign();
    });
    // Conscrypt masks with the main digest unless it is told otherwise, and the Keystore with SHA-1.
    Report.of("OAEP's defaults", () -> {
      KeyPair pair = pair("RSA", spec("key", PURPOSE_DECRYPT).setDigests("SHA-256").setEncryptionPaddings("OAEPPadding").build());
      return roundTrip("RSA/ECB/OAEPWithSHA-256AndMGF1Padding", Keys.store().getCertificate("key").getPublicKey(), pair.getPrivate());
    });
    Report.of("attestation", () -> pair("EC", spec("key", PURPOSE_SIGN).setAttestationChallenge(MESSAGE).build()));
  }

  private static byte[] encrypt(String transformation, KeyGenParameterSpec.Builder spec) throws Exception {
    return cipher(transformation, ENCRYPT_MODE, secret("AES", spec), null).doFinal(MESSAGE);
  }
}
