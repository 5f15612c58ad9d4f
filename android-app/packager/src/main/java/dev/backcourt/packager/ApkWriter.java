package dev.backcourt.packager;

import com.android.apksig.ApkSigner;
import com.android.apksig.KeyConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Adds code to the linked resources, then aligns and signs. */
record ApkWriter(AppModule app, List<Library> libraries) {
  private static final String ALIAS = "debug";
  private static final String PASSWORD = "android";
  /** The same sources then give the same bytes, which keeps caches that go by the APK's hash warm. */
  private static final LocalDateTime FIXED_TIME = LocalDateTime.of(1981, 1, 1, 0, 0);

  void write(List<Path> dexFiles, Map<String, byte[]> javaResources) throws Exception {
    Path signed = app.target("signed.apk");
    new ApkSigner.Builder(List.of(debugSigner(app.target("debug.p12"))))
        .setInputApk(assemble(dexFiles, javaResources).toFile())
        .setOutputApk(signed.toFile())
        .setV1SigningEnabled(app.minSdk() < 24)
        .setAlignmentPreserved(false)
        .build()
        .sign();
    Files.createDirectories(app.apk().getParent());
    Files.move(signed, app.apk(), StandardCopyOption.REPLACE_EXISTING);
  }

  private Path assemble(List<Path> dexFiles, Map<String, byte[]> javaResources) throws IOException {
    Path apk = app.target("unsigned.apk");
    try (ZipFile resources = new ZipFile(app.target("resources.apk").toFile());
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(apk))) {
      // Android maps some entries straight from the file, so each keeps the method that aapt2 chose for it.
      for (ZipEntry entry : Collections.list(resources.entries())) {
        add(out, entry.getName(), resources.getInputStream(entry).readAllBytes(), entry.getMethod());
      }
      for (int index = 0; index < dexFiles.size(); index++) {
        String name = index == 0 ? "classes.dex" : "classes" + (index + 1) + ".dex";
        add(out, name, Files.readAllBytes(dexFiles.get(index)), ZipEntry.DEFLATED);
      }
      for (Map.Entry<String, byte[]> file : javaResources.entrySet()) {
        add(out, file.getKey(), file.getValue(), ZipEntry.DEFLATED);
      }
      for (Path folder : Library.partsOf(libraries, "jni")) {
        for (Path file : Archives.filesUnder(folder, ".so")) {
          String abi = file.getParent().getFileName().toString();
          add(out, "lib/" + abi + "/" + file.getFileName(), Files.readAllBytes(file), ZipEntry.STORED);
        }
      }
    }
    return apk;
  }

  private static void add(ZipOutputStream out, String name, byte[] content, int method) throws IOException {
    CRC32 checksum = new CRC32();
    checksum.update(content);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(method);
    entry.setSize(content.length);
    entry.setCrc(checksum.getValue());
    entry.setTimeLocal(FIXED_TIME);
    out.putNextEntry(entry);
    out.write(content);
  }

  /** A throwaway key, made on the first build, so that none is ever committed. */
  private static ApkSigner.SignerConfig debugSigner(Path file)
      throws IOException, InterruptedException, GeneralSecurityException {
    if (!Files.exists(file)) {
      Tool.keytool().run(List.of(
          "-genkeypair", "-keystore", file, "-storetype", "PKCS12", "-storepass", PASSWORD, "-alias", ALIAS,
          "-keyalg", "RSA", "-keysize", 2048, "-validity", 10_000, "-dname", "CN=Android Debug"));
    }
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    PrivateKey key = (PrivateKey) store.getKey(ALIAS, PASSWORD.toCharArray());
    X509Certificate certificate = (X509Certificate) store.getCertificate(ALIAS);
    return new ApkSigner.SignerConfig.Builder(ALIAS, new KeyConfig.Jca(key), List.of(certificate)).build();
  }
}
