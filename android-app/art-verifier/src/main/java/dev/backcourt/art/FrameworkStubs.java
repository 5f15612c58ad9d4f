package dev.backcourt.art;

import com.android.tools.smali.dexlib2.Opcodes;
import com.android.tools.smali.dexlib2.writer.io.MemoryDataStore;
import com.android.tools.smali.dexlib2.writer.pool.DexPool;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Usage: IN.jar OUT.zip REGEX. Writes the classes whose names start so as dex, far sooner than D8 would. */
public final class FrameworkStubs {
  /** Few enough that their members fit one dex file. */
  private static final int CLASSES_PER_FILE = 2500;

  private FrameworkStubs() {}

  public static void main(String[] args) throws IOException {
    Predicate<String> isWanted = Pattern.compile("(" + args[2] + ").*\\.class").asMatchPredicate();
    try (var jar = new ZipFile(args[0]);
        var output = new ZipOutputStream(new BufferedOutputStream(new FileOutputStream(args[1])))) {
      output.setLevel(Deflater.BEST_SPEED);
      var entries = jar.stream().filter(entry -> isWanted.test(entry.getName())).toList();
      for (int from = 0, number = 1; from < entries.size(); from += CLASSES_PER_FILE, number++) {
        output.putNextEntry(new ZipEntry("classes" + (number == 1 ? "" : number) + ".dex"));
        output.write(dex(jar, entries.subList(from, Math.min(from + CLASSES_PER_FILE, entries.size()))));
      }
    }
  }

  private static byte[] dex(ZipFile jar, List<? extends ZipEntry> entries) throws IOException {
    var pool = new DexPool(Opcodes.forApi(28));
    for (ZipEntry entry : entries) pool.internClass(ClassStub.of(jar.getInputStream(entry).readAllBytes()));
    var bytes = new MemoryDataStore();
    pool.writeTo(bytes);
    return bytes.getData();
  }
}
