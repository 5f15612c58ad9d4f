package dev.backcourt.packager;

import com.android.tools.r8.CompilationFailedException;
import com.android.tools.r8.CompilationMode;
import com.android.tools.r8.D8;
import com.android.tools.r8.D8Command;
import com.android.tools.r8.JdkClassFileProvider;
import com.android.tools.r8.OutputMode;
import com.android.tools.r8.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Compiles JVM classes to dex with D8. */
record Dexer(AppModule app, List<Path> libraryJars) {
  List<Path> dexApp() throws IOException, CompilationFailedException {
    Path classes = app.target("classes");
    Set<Path> borrowed = new HashSet<>();
    for (Path jar : libraryJars) Archives.names(jar).forEach(name -> borrowed.add(classes.resolve(name)));
    List<Path> own = Archives.filesUnder(classes, ".class").stream().filter(file -> !borrowed.contains(file)).toList();
    Path output = app.target("app-dex");
    dex(D8Command.builder().addProgramFiles(own).addClasspathFiles(libraryJars), output);
    return Archives.filesUnder(output, ".dex");
  }

  /** The libraries take ten times as long as the app and seldom change, so their dex is kept until they do. */
  List<Path> dexLibraries() throws IOException, CompilationFailedException {
    if (libraryJars.isEmpty()) return List.of();
    Path output = app.target("library-dex");
    Path stamp = output.resolve("inputs.txt");
    String inputs = Version.getVersionString() + " " + app.minSdk() + " " + libraryJars;
    if (!Files.exists(stamp) || !Files.readString(stamp).equals(inputs)) {
      dex(D8Command.builder().addProgramFiles(libraryJars), output);
      Files.writeString(stamp, inputs);
    }
    return Archives.filesUnder(output, ".dex");
  }

  private void dex(D8Command.Builder command, Path output) throws IOException, CompilationFailedException {
    D8.run(command
        .addLibraryResourceProvider(JdkClassFileProvider.fromJdkHome(Path.of(System.getProperty("java.home"))))
        .addLibraryFiles(app.androidJar())
        .setMinApiLevel(app.minSdk())
        .setMode(CompilationMode.DEBUG)
        .setOutput(Archives.emptied(output), OutputMode.DexIndexed)
        .build());
  }
}
