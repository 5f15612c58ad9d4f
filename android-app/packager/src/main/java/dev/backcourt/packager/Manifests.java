package dev.backcourt.packager;

import com.android.manifmerger.ManifestMerger2;
import com.android.manifmerger.ManifestMerger2.Invoker.Feature;
import com.android.manifmerger.ManifestSystemProperty;
import com.android.manifmerger.MergingReport;
import com.android.utils.NullLogger;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Adds to the app's manifest what its libraries declare, with the merger that Gradle's Android plugin uses. */
final class Manifests {
  private Manifests() {}

  static Path merge(AppModule app, List<Library> libraries) throws IOException, ManifestMerger2.MergeFailureException {
    Path own = app.source("AndroidManifest.xml");
    File[] others = Library.partsOf(libraries, "AndroidManifest.xml").stream().map(Path::toFile).toArray(File[]::new);
    if (others.length == 0) return own;
    MergingReport report = ManifestMerger2.newMerger(own.toFile(), new NullLogger(), ManifestMerger2.MergeType.APPLICATION)
        .addLibraryManifests(others)
        .setOverride(ManifestSystemProperty.UsesSdk.MIN_SDK_VERSION, String.valueOf(app.minSdk()))
        .setOverride(ManifestSystemProperty.UsesSdk.TARGET_SDK_VERSION, String.valueOf(app.targetSdk()))
        .withFeatures(Feature.REMOVE_TOOLS_DECLARATIONS)
        .merge();
    if (report.getResult().isError()) {
      throw new IOException("Cannot merge " + own + " with its libraries': " + report.getLoggingRecords());
    }
    String merged = report.getMergedDocument(MergingReport.MergedManifestKind.MERGED);
    return Files.writeString(app.target("AndroidManifest.xml"), merged);
  }
}
