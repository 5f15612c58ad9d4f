package dev.backcourt.packager;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A jar, or an aar unpacked into {@code folder}. A plain jar has no folder. */
record Library(List<Path> jars, Optional<Path> folder) {
  private static final Pattern PACKAGE = Pattern.compile("\\bpackage=\"([^\"]+)\"");

  static Library open(Path file, Path unpackInto) throws IOException {
    if (!file.toString().endsWith(".aar")) return new Library(List.of(file), Optional.empty());
    // The file's name alone is not unique: two groups may each publish a core-1.0.0.aar.
    Path folder = unpackInto.resolve(file.getFileName() + "-" + Integer.toHexString(file.hashCode()));
    Archives.extract(file, folder, name -> true);
    return new Library(Archives.filesUnder(folder, ".jar").stream().filter(jar -> !jar.endsWith("lint.jar")).toList(),
        Optional.of(folder));
  }

  Optional<Path> resources() {
    return folder.map(path -> path.resolve("res")).filter(Files::isDirectory);
  }

  /** The package in which the library's code expects to find its R class. */
  Optional<String> resourcePackage() throws IOException {
    if (folder.isEmpty()) return Optional.empty();
    Path symbols = folder.get().resolve("R.txt");
    if (!Files.exists(symbols) || Files.size(symbols) == 0) return Optional.empty();
    String manifest = Files.readString(folder.get().resolve("AndroidManifest.xml"));
    return PACKAGE.matcher(manifest).results().map((MatchResult match) -> match.group(1)).findFirst();
  }
}
