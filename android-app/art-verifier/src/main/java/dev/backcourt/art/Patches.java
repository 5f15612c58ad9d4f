package dev.backcourt.art;

import com.android.tools.smali.dexlib2.DexFileFactory;
import com.android.tools.smali.dexlib2.iface.ClassDef;
import com.android.tools.smali.dexlib2.iface.Method;
import com.android.tools.smali.dexlib2.iface.instruction.Instruction;
import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction;
import com.android.tools.smali.dexlib2.iface.reference.MethodReference;
import java.io.File;
import java.io.IOException;
import java.util.Iterator;

/**
 * Reads a woven APK with no help from the weaver, and prints tab-separated lines: {@code hook METHOD} for each that the
 * probe declares, {@code call CLASS OPCODE METHOD} for each call into the probe, and {@code exit CLASS OPCODE} for each
 * method that returns ahead of its own code.
 */
public final class Patches {
  private Patches() {}

  public static void main(String[] args) throws IOException {
    var apk = DexFileFactory.loadDexContainer(new File(args[0]), null);
    for (String name : apk.getDexEntryNames()) {
      for (ClassDef type : apk.getEntry(name).getDexFile().getClasses()) {
        for (Method method : type.getMethods()) {
          if (isProbe(type.getType())) printHook(method);
          else if (method.getImplementation() != null) printPatches(method);
        }
      }
    }
  }

  private static boolean isProbe(String type) {
    return type.startsWith("Ldev/backcourt/probe/") || type.startsWith("Lcom/android/volley/Backcourt");
  }

  private static void printHook(Method method) {
    if (method.getAnnotations().stream().anyMatch(annotation -> isProbe(annotation.getType()))) print("hook", method.toString());
  }

  private static void printPatches(Method method) {
    Iterator<? extends Instruction> code = method.getImplementation().getInstructions().iterator();
    String first = code.next().getOpcode().name;
    if (first.startsWith("return") && code.hasNext()) print("exit", method.getDefiningClass(), first);
    for (Instruction instruction : method.getImplementation().getInstructions()) {
      if (instruction instanceof ReferenceInstruction call
          && call.getReference() instanceof MethodReference hook
          && isProbe(hook.getDefiningClass())) {
        print("call", method.getDefiningClass(), call.getOpcode().name, hook.toString());
      }
    }
  }

  private static void print(String... columns) {
    System.out.println(String.join("\t", columns));
  }
}
