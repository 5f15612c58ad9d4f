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
    // An aar's other jars are for tools, such as lint and the layout inspector.
    List<Path> code = Archives.filesUnder(folder, ".jar").stream()
        .filter(jar -> jar.equals(folder.resolve("classes.jar")) || jar.startsWith(folder.resolve("libs")))
        .toList();
    return new Library(code, Optional.of(folder));
  }

  static List<Path> jarsOf(List<Library> libraries) {
    return libraries.stream().flatMap(library -> library.jars().stream()).toList();
  }

  /** The file or folder called {@code name} in each aar that has one. */
  static List<Path> partsOf(List<Library> libraries, String name) {
    return libraries.stream()
        .flatMap(library -> library.folder().stream())
        .map(folder -> folder.resolve(name))
        .filter(Files::exists)
        .toList();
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
