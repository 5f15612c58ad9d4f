package dev.backcourt.packager;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The step before compiling: writes target/resources.apk and the R classes, and lets the compilers see aars' classes. */
public final class LinkResources {
  private LinkResources() {}

  public static void main(String[] args) throws Exception {
    AppModule app = AppModule.fromArguments(args);
    List<Library> libraries = app.libraries();
    link(app, libraries, Manifests.merge(app, libraries));
    exposeAarClasses(app, libraries);
  }

  private static void link(AppModule app, List<Library> libraries, Path manifest)
      throws IOException, InterruptedException {
    Path work = Archives.emptied(app.target("compiled-resources"));
    Tool aapt2 = Tool.aapt2(work);
    List<Object> link = new ArrayList<>(List.of(
        "link", "-o", app.target("resources.apk"), "-I", app.androidJar(),
        "--manifest", manifest, "--java", Archives.emptied(app.target("generated-sources/r")),
        "--min-sdk-version", app.minSdk(), "--target-sdk-version", app.targetSdk(),
        "--proguard", app.target("resource-rules.pro"), "--auto-add-overlay", "--no-version-vectors"));
    if (Files.isDirectory(app.source("assets"))) link.addAll(List.of("-A", app.source("assets")));
    for (Path assets : Library.partsOf(libraries, "assets")) link.addAll(List.of("-A", assets));

    List<Path> folders = new ArrayList<>();
    if (Files.isDirectory(app.source("res"))) folders.add(app.source("res"));
    folders.addAll(Library.partsOf(libraries, "res"));
    for (Library library : libraries) {
      library.resourcePackage().ifPresent(name -> link.addAll(List.of("--extra-packages", name)));
    }
    // The last overlay wins, and the app's own resources must.
    Collections.reverse(folders);
    for (Path folder : folders) {
      Path compiled = work.resolve(folders.indexOf(folder) + ".zip");
      aapt2.run(List.of("compile", "--dir", folder, "-o", compiled));
      link.addAll(List.of("-R", compiled));
    }
    aapt2.run(link);
  }

  /** Maven puts no aar on a class path, but it does put target/classes there. {@link Dexer} leaves these copies out. */
  private static void exposeAarClasses(AppModule app, List<Library> libraries) throws IOException {
    Path classes = Archives.emptied(app.target("classes"));
    for (Library library : libraries) {
      if (library.folder().isEmpty()) continue;
      for (Path jar : library.jars()) {
        Archives.extract(jar, classes, name -> name.endsWith(".class") || name.endsWith(".kotlin_module"));
      }
    }
  }
}
