package dev.backcourt.packager;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The files in jars that code may read through its class loader, such as the lists for {@code ServiceLoader}. */
final class JavaResources {
  private static final String SERVICES = "META-INF/services/";
  /** Code, and what only compilers and people read. */
  private static final Pattern LEFT_OUT =
      Pattern.compile(".*\\.(class|dex|kotlin_builtins|kotlin_metadata)|META-INF/(?!services/).*");

  private JavaResources() {}

  /** Lists of services are joined. Of any other name, the first jar's file wins. */
  static Map<String, byte[]> in(List<Path> jars) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    for (Path jar : jars) {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        for (ZipEntry entry : Collections.list(zip.entries())) {
          String name = entry.getName();
          if (entry.isDirectory() || LEFT_OUT.matcher(name).matches()) continue;
          byte[] content = zip.getInputStream(entry).readAllBytes();
          files.merge(name, content, (first, next) -> name.startsWith(SERVICES) ? joinLines(first, next) : first);
        }
      }
    }
    return files;
  }

  private static byte[] joinLines(byte[] first, byte[] next) {
    String joined = new String(first, StandardCharsets.UTF_8) + "\n" + new String(next, StandardCharsets.UTF_8);
    return joined.getBytes(StandardCharsets.UTF_8);
  }
}
