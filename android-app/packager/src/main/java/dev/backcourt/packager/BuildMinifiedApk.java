package dev.backcourt.packager;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes a release build of an app that is compiled, by R8 and any src/main/proguard-rules.pro. The mapping goes beside it. */
public final class BuildMinifiedApk {
  private BuildMinifiedApk() {}

  public static void main(String[] args) throws Exception {
    AppModule app = AppModule.fromArguments(args);
    List<Library> libraries = app.libraries();
    Path mapping = Files.createDirectories(app.apk().getParent()).resolve("mapping.txt");
    Path code = new Dexer(app, libraries).minify(mapping);
    Path dex = Archives.emptied(app.target("minified-dex"));
    Archives.extract(code, dex, name -> name.endsWith(".dex"));
    // R8 renames the services along with their classes, so the resources are taken from its output.
    new ApkWriter(app, libraries).write(Archives.filesUnder(dex, ".dex"), JavaResources.in(List.of(code)));
  }
}
