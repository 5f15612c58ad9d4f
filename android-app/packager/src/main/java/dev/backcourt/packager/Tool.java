package dev.backcourt.packager;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** A program that the build runs. */
record Tool(Path executable) {
  private static final String SUFFIX = File.separatorChar == '\\' ? ".exe" : "";

  /** Google ships aapt2 as a jar with the binary at its root, so it is unpacked into {@code folder}. */
  static Tool aapt2(Path folder) throws IOException {
    Path executable = folder.resolve("aapt2" + SUFFIX);
    try (InputStream binary = Tool.class.getResourceAsStream("/aapt2" + SUFFIX)) {
      Files.copy(binary, executable, StandardCopyOption.REPLACE_EXISTING);
    }
    if (!executable.toFile().setExecutable(true)) throw new IOException("Cannot make " + executable + " executable.");
    return new Tool(executable);
  }

  static Tool keytool() {
    return new Tool(Path.of(System.getProperty("java.home"), "bin", "keytool" + SUFFIX));
  }

  void run(List<?> arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(executable.toString()));
    arguments.forEach(argument -> command.add(argument.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
    if (process.waitFor() != 0) throw new IOException(executable.getFileName() + " failed:\n" + output);
  }
}
