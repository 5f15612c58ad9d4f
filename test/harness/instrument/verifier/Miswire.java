import com.android.tools.smali.dexlib2.DexFileFactory;
import com.android.tools.smali.dexlib2.iface.DexFile;
import com.android.tools.smali.dexlib2.iface.MultiDexContainer;
import com.android.tools.smali.dexlib2.iface.instruction.FiveRegisterInstruction;
import com.android.tools.smali.dexlib2.iface.instruction.Instruction;
import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction;
import com.android.tools.smali.dexlib2.iface.instruction.RegisterRangeInstruction;
import com.android.tools.smali.dexlib2.iface.reference.MethodReference;
import com.android.tools.smali.dexlib2.immutable.instruction.ImmutableInstruction35c;
import com.android.tools.smali.dexlib2.immutable.instruction.ImmutableInstruction3rc;
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference;
import com.android.tools.smali.dexlib2.rewriter.DexRewriter;
import com.android.tools.smali.dexlib2.rewriter.Rewriter;
import com.android.tools.smali.dexlib2.rewriter.RewriterModule;
import com.android.tools.smali.dexlib2.rewriter.Rewriters;
import com.android.tools.smali.dexlib2.writer.io.MemoryDataStore;
import com.android.tools.smali.dexlib2.writer.pool.DexPool;
import java.io.File;
import java.io.FileOutputStream;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Copies a woven APK's code with two mistakes that a weaver could make, to show that the verifiers find them: the hook
 * for {@code URL.openConnection()} is swapped for one that takes another type, and the pool's hooks for absent ones.
 */
public final class Miswire {
  public static void main(String[] args) throws Exception {
    DexRewriter rewriter = new DexRewriter(new RewriterModule() {
      @Override
      public Rewriter<Instruction> getInstructionRewriter(Rewriters rewriters) {
        return Miswire::miswire;
      }
    });
    MultiDexContainer<? extends DexFile> apk = DexFileFactory.loadDexContainer(new File(args[0]), null);
    try (ZipOutputStream copy = new ZipOutputStream(new FileOutputStream(args[1]))) {
      for (String name : apk.getDexEntryNames()) {
        MemoryDataStore bytes = new MemoryDataStore();
        DexPool.writeTo(bytes, rewriter.getDexFileRewriter().rewrite(apk.getEntry(name).getDexFile()));
        copy.putNextEntry(new ZipEntry(name));
        copy.write(bytes.getBuffer(), 0, bytes.getSize());
      }
    }
  }

  private static Instruction miswire(Instruction instruction) {
    if (!(instruction instanceof ReferenceInstruction call) || !(call.getReference() instanceof MethodReference hook)) return instruction;
    String owner = hook.getDefiningClass();
    MethodReference wrong;
    if (owner.endsWith("/RoutingHooks;") && hook.getName().equals("openConnection") && hook.getParameterTypes().size() == 1) {
      wrong = new ImmutableMethodReference(owner, hook.getName(), List.of("Ljava/net/URI;"), hook.getReturnType());
    } else if (owner.endsWith("/PoolHooks;")) {
      wrong = new ImmutableMethodReference(owner, "absent", hook.getParameterTypes(), hook.getReturnType());
    } else {
      return instruction;
    }
    if (instruction instanceof RegisterRangeInstruction range) {
      return new ImmutableInstruction3rc(range.getOpcode(), range.getStartRegister(), range.getRegisterCount(), wrong);
    }
    FiveRegisterInstruction five = (FiveRegisterInstruction) instruction;
    return new ImmutableInstruction35c(five.getOpcode(), five.getRegisterCount(), five.getRegisterC(), five.getRegisterD(),
        five.getRegisterE(), five.getRegisterF(), five.getRegisterG(), wrong);
  }
}
