package dev.backcourt.packager;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The step after compiling: makes the debug build, whose code is dexed as it is. */
public final class BuildApk {
  private BuildApk() {}

  public static void main(String[] args) throws Exception {
    AppModule app = AppModule.fromArguments(args);
    List<Library> libraries = app.libraries();
    Dexer dexer = new Dexer(app, libraries);
    List<Path> dexFiles = new ArrayList<>(dexer.dexApp());
    dexFiles.addAll(dexer.dexLibraries());
    new ApkWriter(app, libraries).write(dexFiles, JavaResources.in(Library.jarsOf(libraries)));
  }
}
