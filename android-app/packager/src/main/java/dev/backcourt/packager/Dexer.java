package dev.backcourt.packager;

import com.android.tools.r8.BaseCompilerCommand;
import com.android.tools.r8.CompilationFailedException;
import com.android.tools.r8.CompilationMode;
import com.android.tools.r8.D8;
import com.android.tools.r8.D8Command;
import com.android.tools.r8.JdkClassFileProvider;
import com.android.tools.r8.OutputMode;
import com.android.tools.r8.R8;
import com.android.tools.r8.R8Command;
import com.android.tools.r8.Version;
import com.android.tools.r8.origin.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Compiles JVM classes to dex, with D8 or R8. */
record Dexer(AppModule app, List<Library> libraries) {
  List<Path> dexApp() throws IOException, CompilationFailedException {
    Path output = app.target("app-dex");
    D8Command.Builder command = D8Command.builder()
        .addProgramFiles(ownClasses())
        .addProgramFiles(siblingJars())
        .addClasspathFiles(publishedJars());
    dex(command, output);
    return Archives.filesUnder(output, ".dex");
  }

  /** The libraries take ten times as long as the app and seldom change, so their dex is kept until they do. */
  List<Path> dexLibraries() throws IOException, CompilationFailedException {
    if (libraries.isEmpty()) return List.of();
    Path output = app.target("library-dex");
    Path stamp = output.resolve("inputs.txt");
    String inputs = Version.getVersionString() + " " + app.minSdk() + " " + publishedJars();
    if (!Files.exists(stamp) || !Files.readString(stamp).equals(inputs)) {
      dex(D8Command.builder().addProgramFiles(publishedJars()), output);
      Files.writeString(stamp, inputs);
    }
    return Archives.filesUnder(output, ".dex");
  }

  /** Runs R8 in full mode, and returns an archive of dex and Java resources. It finds the rules in jars by itself. */
  Path minify(Path mapping) throws IOException, CompilationFailedException {
    Path output = app.target("minified.zip");
    List<Path> ownRules = Stream.of(app.source("proguard-rules.pro")).filter(Files::exists).toList();
    R8.run(onAndroid(R8Command.builder())
        .addProgramFiles(ownClasses())
        .addProgramFiles(libraryJars())
        .addProguardConfiguration(defaultRules(), Origin.unknown())
        .addProguardConfigurationFiles(ownRules)
        .addProguardConfigurationFiles(app.target("resource-rules.pro"))
        .addProguardConfigurationFiles(Library.partsOf(libraries, "proguard.txt"))
        .setProguardMapOutputPath(mapping)
        .setMode(CompilationMode.RELEASE)
        .setOutput(output, OutputMode.DexIndexed)
        .build());
    return output;
  }

  private List<Path> libraryJars() {
    return Library.jarsOf(libraries);
  }

  /** The jars of other modules of this build. They change under one name, so they are dexed along with the app. */
  private List<Path> siblingJars() {
    return libraryJars().stream().filter(jar -> jar.getParent().endsWith("target")).toList();
  }

  private List<Path> publishedJars() {
    List<Path> siblings = siblingJars();
    return libraryJars().stream().filter(jar -> !siblings.contains(jar)).toList();
  }

  private static List<String> defaultRules() throws IOException {
    try (InputStream rules = Dexer.class.getResourceAsStream("default-rules.pro")) {
      return new String(rules.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
  }

  private List<Path> ownClasses() throws IOException {
    Path classes = app.target("classes");
    Set<Path> borrowed = new HashSet<>();
    for (Path jar : libraryJars()) Archives.names(jar).forEach(name -> borrowed.add(classes.resolve(name)));
    return Archives.filesUnder(classes, ".class").stream().filter(file -> !borrowed.contains(file)).toList();
  }

  private void dex(D8Command.Builder command, Path output) throws IOException, CompilationFailedException {
    D8.run(onAndroid(command)
        .setMode(CompilationMode.DEBUG)
        .setOutput(Archives.emptied(output), OutputMode.DexIndexed)
        .build());
  }

  private <B extends BaseCompilerCommand.Builder<?, B>> B onAndroid(B command) throws IOException {
    return command
        .addLibraryResourceProvider(JdkClassFileProvider.fromJdkHome(Path.of(System.getProperty("java.home"))))
        .addLibraryFiles(app.androidJar())
        .setMinApiLevel(app.minSdk());
  }
}
