package dev.backcourt.packager;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Where an app's Maven module keeps its inputs and outputs. */
record AppModule(Path root, Path androidJar, int minSdk, int targetSdk, Path apk) {
  /** Reads the arguments that app-parent/pom.xml passes to each step. */
  static AppModule fromArguments(String[] args) {
    Path root = Path.of(args[0]).normalize();
    return new AppModule(root, Path.of(args[1]), Integer.parseInt(args[2]), Integer.parseInt(args[3]), Path.of(args[4]));
  }

  Path source(String name) {
    return root.resolve("src/main").resolve(name);
  }

  Path target(String name) {
    return root.resolve("target").resolve(name);
  }

  /** The app's run-time libraries, nearest first. */
  List<Library> libraries() throws IOException {
    List<Library> libraries = new ArrayList<>();
    for (String file : Files.readString(target("libraries.txt")).split(File.pathSeparator)) {
      if (!file.isBlank()) libraries.add(Library.open(Path.of(file.strip()), target("aars")));
    }
    return libraries;
  }
}
