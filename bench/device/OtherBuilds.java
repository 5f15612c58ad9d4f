import com.android.tools.smali.dexlib2.Opcode;
import com.android.tools.smali.dexlib2.builder.MutableMethodImplementation;
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction21c;
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction35c;
import com.android.tools.smali.dexlib2.dexbacked.DexBackedDexFile;
import com.android.tools.smali.dexlib2.iface.Method;
import com.android.tools.smali.dexlib2.immutable.ImmutableMethod;
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference;
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableStringReference;
import com.android.tools.smali.dexlib2.rewriter.DexRewriter;
import com.android.tools.smali.dexlib2.rewriter.Rewriter;
import com.android.tools.smali.dexlib2.rewriter.RewriterModule;
import com.android.tools.smali.dexlib2.rewriter.Rewriters;
import com.android.tools.smali.dexlib2.writer.io.MemoryDataStore;
import com.android.tools.smali.dexlib2.writer.pool.DexPool;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.Adler32;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Derives another build from an APK, with no compiler. Arguments: the APK, the file to write, and either {@code log TEXT},
 * which adds a line to the {@code onCreate} of its MainActivity, or {@code times N}, which multiplies its code.
 */
public final class OtherBuilds {
  private static final Pattern OWN_PACKAGE = Pattern.compile("\\[*L(?!javax?/|android/|dalvik/)\\w+/");
  private static final Pattern PHRASE = Pattern.compile(" |\\w\\($");

  public static void main(String[] args) throws Exception {
    try (ZipFile apk = new ZipFile(args[0]);
        ZipOutputStream copy = new ZipOutputStream(new BufferedOutputStream(new FileOutputStream(args[1])))) {
      copy.setLevel(Deflater.BEST_SPEED);
      List<byte[]> code = new ArrayList<>();
      for (ZipEntry entry : Collections.list(apk.entries())) {
        byte[] bytes = apk.getInputStream(entry).readAllBytes();
        if (entry.getName().matches("classes\\d*\\.dex")) code.add(bytes);
        if (entry.getName().equals("classes.dex") && args[2].equals("log")) bytes = withLogLine(bytes, args[3]);
        copy.putNextEntry(entry.getMethod() == ZipEntry.STORED ? entry : new ZipEntry(entry.getName()));
        copy.write(bytes);
      }
      int files = code.size() * (args[2].equals("times") ? Integer.parseInt(args[3]) : 1);
      for (int index = code.size(); index < files; index++) {
        copy.putNextEntry(new ZipEntry("classes" + (index + 1) + ".dex"));
        copy.write(renamed(code.get(index % code.size()), index / code.size()));
      }
    }
  }

  /** The file is written anew, and the new text shifts the numbers of those after it, as in a real build. */
  private static byte[] withLogLine(byte[] dex, String text) throws IOException {
    List<Method> changed = new ArrayList<>();
    DexRewriter rewriter = new DexRewriter(new RewriterModule() {
      @Override
      public Rewriter<Method> getMethodRewriter(Rewriters rewriters) {
        return method -> {
          if (!method.getDefiningClass().endsWith("/MainActivity;") || !method.getName().equals("onCreate")) return method;
          changed.add(method);
          String string = "Ljava/lang/String;";
          var log = new ImmutableMethodReference("Landroid/util/Log;", "i", List.of(string, string), "I");
          var code = new MutableMethodImplementation(method.getImplementation());
          code.addInstruction(0, new BuilderInstruction21c(Opcode.CONST_STRING, 0, new ImmutableStringReference(text)));
          code.addInstruction(1, new BuilderInstruction35c(Opcode.INVOKE_STATIC, 2, 0, 0, 0, 0, 0, log));
          return new ImmutableMethod(method.getDefiningClass(), method.getName(), method.getParameters(),
              method.getReturnType(), method.getAccessFlags(), method.getAnnotations(), null, code);
        };
      }
    });
    MemoryDataStore bytes = new MemoryDataStore();
    DexPool.writeTo(bytes, rewriter.getDexFileRewriter().rewrite(new DexBackedDexFile(null, dex)));
    if (changed.isEmpty()) throw new IllegalArgumentException("classes.dex has no MainActivity.onCreate");
    return bytes.getData();
  }

  /**
   * Moves each class to another package, and garbles the phrases by which the weaver would find more copies of a client.
   * A digit in place of a name's first slash keeps the texts sorted, as does the next character for a space or a bracket.
   */
  private static byte[] renamed(byte[] dex, int digit) throws Exception {
    byte[] copy = dex.clone();
    DexBackedDexFile file = new DexBackedDexFile(null, dex);
    var texts = file.getStringSection();
    for (int index = 0; index < texts.size(); index++) {
      var start = OWN_PACKAGE.matcher(texts.get(index));
      boolean isClass = start.lookingAt();
      if (!isClass && !PHRASE.matcher(texts.get(index)).find()) continue;
      var reader = file.getDataBuffer().readerAt(file.getBuffer().readSmallUint(texts.getOffset(index)));
      reader.skipUleb128();
      if (isClass) copy[reader.getOffset() + start.end() - 1] = (byte) Character.forDigit(digit, 10);
      else for (int at = reader.getOffset(); copy[at] != 0; at++) if (copy[at] == ' ' || copy[at] == '(') copy[at]++;
    }
    MessageDigest signature = MessageDigest.getInstance("SHA-1");
    signature.update(copy, 32, copy.length - 32);
    signature.digest(copy, 12, 20);
    Adler32 checksum = new Adler32();
    checksum.update(copy, 12, copy.length - 12);
    ByteBuffer.wrap(copy).order(ByteOrder.LITTLE_ENDIAN).putInt(8, (int) checksum.getValue());
    return copy;
  }
}
