package dev.backcourt.testapp.javalibrary;

import android.content.Context;
import android.content.SharedPreferences;
import androidx.security.crypto.EncryptedFile;
import androidx.security.crypto.EncryptedSharedPreferences;
import androidx.security.crypto.MasterKey;
import java.io.File;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Collections;

/** Keeps secrets as apps do, with androidx.security and so with Tink. */
final class Secrets {
  private Secrets() {}

  static void report(Context context) {
    Report.of("keys at the start", () -> Collections.list(Keys.store().aliases()));
    Report.of("visits", () -> {
      SharedPreferences preferences = EncryptedSharedPreferences.create(context, "secrets", masterKey(context),
          EncryptedSharedPreferences.PrefKeyEncryptionScheme.AES256_SIV,
          EncryptedSharedPreferences.PrefValueEncryptionScheme.AES256_GCM);
      preferences.edit().putInt("visits", preferences.getInt("visits", 0) + 1).commit();
      return preferences.getInt("visits", 0);
    });
    File file = new File(context.getFilesDir(), "letter");
    Report.of("file", () -> {
      EncryptedFile encrypted = new EncryptedFile.Builder(
          context, file, masterKey(context), EncryptedFile.FileEncryptionScheme.AES256_GCM_HKDF_4KB).build();
      if (!file.exists()) {
        try (OutputStream output = encrypted.openFileOutput()) {
          output.write("Dear reader".getBytes());
        }
      }
      try (InputStream input = encrypted.openFileInput()) {
        byte[] buffer = new byte[100];
        return new String(buffer, 0, input.read(buffer));
      }
    });
    Report.of("file is readable", () -> new String(Files.readAllBytes(file.toPath())).contains("reader"));
  }

  /** Tink keeps its own keys in plain text if it finds the Keystore wanting. With the master key gone, they must be lost. */
  static void reportWithoutMasterKey(Context context) {
    Report.of("deleted", () -> {
      Keys.store().deleteEntry(MasterKey.DEFAULT_MASTER_KEY_ALIAS);
      return true;
    });
    report(context);
  }

  private static MasterKey masterKey(Context context) throws Exception {
    return new MasterKey.Builder(context).setKeyScheme(MasterKey.KeyScheme.AES256_GCM).build();
  }
}
