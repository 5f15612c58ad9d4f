import com.googlecode.d2j.Method;
import com.googlecode.d2j.dex.BaseDexExceptionHandler;
import com.googlecode.d2j.dex.ExDex2Asm;
import com.googlecode.d2j.node.DexClassNode;
import com.googlecode.d2j.node.DexFileNode;
import com.googlecode.d2j.node.DexMethodNode;
import com.googlecode.d2j.node.insn.MethodStmtNode;
import com.googlecode.d2j.reader.DexFileReader;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Type-checks the woven code of an APK with tools that share nothing with the weaver: dex2jar reads the dex, and the
 * JVM's own verifier and linker judge it against the platform's classes.
 *
 * <p>Arguments: the APK, then the platform's jars. It prints a line for each fault, and then the counts.
 */
public final class Verify extends ClassLoader {
  private final Map<String, DexClassNode> dex = new HashMap<>();
  private final Map<String, ClassNode> translated = new HashMap<>();

  private Verify(Path apk, ClassLoader platform) throws Exception {
    super(platform);
    DexFileNode file = new DexFileNode();
    try (ZipFile zip = new ZipFile(apk.toFile())) {
      ZipEntry entry = zip.getEntry("classes.dex");
      for (int next = 2; entry != null; entry = zip.getEntry("classes" + next++ + ".dex")) {
        new DexFileReader(zip.getInputStream(entry)).accept(file, DexFileReader.SKIP_DEBUG);
      }
    }
    // As on Android, the first definition of a class wins.
    for (DexClassNode type : file.clzs) dex.putIfAbsent(type.className.substring(1, type.className.length() - 1), type);
  }

  public static void main(String[] args) throws Exception {
    List<URL> jars = new ArrayList<>();
    for (int i = 1; i < args.length; i++) jars.add(Path.of(args[i]).toUri().toURL());
    Verify app = new Verify(Path.of(args[0]), new URLClassLoader(jars.toArray(URL[]::new), getPlatformClassLoader()));
    // The probe is the same in every app. ART lets it name classes that an app lacks, but the JVM does not.
    boolean hasAllOfVolley = app.dex.containsKey("com/android/volley/AsyncRequestQueue");
    int methods = 0;
    int calls = 0;
    for (String name : new TreeSet<>(app.dex.keySet())) {
      if (isProbe(name) ? !hasAllOfVolley : !callsProbe(app.dex.get(name))) continue;
      try {
        // Listing a class's methods links it, which verifies each of them and runs none.
        app.loadClass(name.replace('/', '.')).getDeclaredMethods();
        for (MethodNode method : isProbe(name) ? List.<MethodNode>of() : app.translate(name).methods) {
          int resolved = app.resolveProbeCalls(method);
          calls += resolved;
          methods += Integer.signum(resolved);
        }
      } catch (LinkageError | ReflectiveOperationException | RuntimeException fault) {
        System.out.println("FAULT " + name + ": " + fault.toString().replaceAll("\\s+", " "));
      }
    }
    System.out.println(methods + " woven methods, " + calls + " calls into the probe");
  }

  private static boolean isProbe(String name) {
    return name.startsWith("dev/backcourt/probe/") || name.startsWith("com/android/volley/Backcourt");
  }

  private static boolean callsProbe(DexClassNode type) {
    return type.methods != null && type.methods.stream()
        .filter(method -> method.codeNode != null)
        .flatMap(method -> method.codeNode.stmts.stream())
        .anyMatch(statement -> statement instanceof MethodStmtNode call
            && isProbe(call.method.getOwner().substring(1)));
  }

  /** The verifier takes a call's signature on trust, so each is also looked up: it must be public and static. */
  private int resolveProbeCalls(MethodNode method) throws ReflectiveOperationException {
    int count = 0;
    for (AbstractInsnNode instruction : method.instructions) {
      if (!(instruction instanceof MethodInsnNode call) || !isProbe(call.owner)) continue;
      if (call.getOpcode() != Opcodes.INVOKESTATIC) throw new NoSuchMethodException(call.name + " is not called as static");
      MethodType type = MethodType.fromMethodDescriptorString(call.desc, this);
      MethodHandles.publicLookup().findStatic(loadClass(call.owner.replace('/', '.')), call.name, type);
      count++;
    }
    return count;
  }

  private ClassNode translate(String name) {
    return translated.computeIfAbsent(name, unused -> {
      ClassNode result = new ClassNode();
      // By default, a method that cannot be translated silently becomes one that throws.
      new ExDex2Asm(new BaseDexExceptionHandler() {
        @Override
        public void handleMethodTranslateException(Method method,
            DexMethodNode node, MethodVisitor visitor, Exception cause) {
          throw new IllegalStateException(method + " has no consistent types: " + cause, cause);
        }
      }).convertClass(dex.get(name), ignored -> result);
      result.version = Opcodes.V1_8;
      result.innerClasses.clear();
      for (MethodNode method : result.methods) {
        for (AbstractInsnNode instruction : method.instructions) {
          // Dex does not say whether a static or super call goes to an interface, and the JVM must be told.
          if (instruction instanceof MethodInsnNode call && !call.owner.startsWith("[")) call.itf = header(call.owner).isInterface;
        }
      }
      return result;
    });
  }

  @Override
  protected Class<?> findClass(String binaryName) throws ClassNotFoundException {
    String name = binaryName.replace('.', '/');
    if (!dex.containsKey(name)) throw new ClassNotFoundException(binaryName);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
      @Override
      protected String getCommonSuperClass(String first, String second) {
        Set<String> above = new TreeSet<>();
        for (String type = first; type != null; type = header(type).superName) above.add(type);
        String common = second;
        while (!above.contains(common)) common = header(common).superName;
        return common;
      }
    };
    translate(name).accept(writer);
    byte[] bytes = writer.toByteArray();
    return defineClass(binaryName, bytes, 0, bytes.length);
  }

  private record Header(String superName, boolean isInterface) {}

  /** Read without loading the class, which may be the one that is being defined. */
  private Header header(String name) {
    DexClassNode own = dex.get(name);
    if (own != null) {
      return new Header(own.superClass.substring(1, own.superClass.length() - 1), (own.access & Opcodes.ACC_INTERFACE) != 0);
    }
    try {
      Class<?> type = getParent().loadClass(name.replace('/', '.'));
      Class<?> above = type.isInterface() ? Object.class : type.getSuperclass();
      return new Header(above == null ? null : above.getName().replace('.', '/'), type.isInterface());
    } catch (ClassNotFoundException optional) {
      return new Header("java/lang/Object", false);
    }
  }
}
