package dev.backcourt.art;

import com.android.tools.smali.dexlib2.AccessFlags;
import com.android.tools.smali.dexlib2.Opcode;
import com.android.tools.smali.dexlib2.iface.ClassDef;
import com.android.tools.smali.dexlib2.immutable.ImmutableAnnotation;
import com.android.tools.smali.dexlib2.immutable.ImmutableClassDef;
import com.android.tools.smali.dexlib2.immutable.ImmutableField;
import com.android.tools.smali.dexlib2.immutable.ImmutableMethod;
import com.android.tools.smali.dexlib2.immutable.ImmutableMethodImplementation;
import com.android.tools.smali.dexlib2.immutable.ImmutableMethodParameter;
import com.android.tools.smali.dexlib2.immutable.instruction.ImmutableInstruction10x;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A class without its code and its private members, which verifying an app never looks at. */
final class ClassStub extends ClassVisitor {
  // The JVM's flags that a dex file may have too. It refuses `synchronized` on a method that is not native.
  private static final int CLASS_FLAGS = 0x7611;
  private static final int FIELD_FLAGS = 0x50df;
  private static final int METHOD_FLAGS = 0x15df;
  private static final Set<ImmutableAnnotation> NONE = Set.of();

  private final List<ImmutableField> fields = new ArrayList<>();
  private final List<ImmutableMethod> methods = new ArrayList<>();
  private final String type;

  private ClassStub(String type) {
    super(Opcodes.ASM9);
    this.type = type;
  }

  static ClassDef of(byte[] classFile) {
    var reader = new ClassReader(classFile);
    var stub = new ClassStub(descriptorOf(reader.getClassName()));
    reader.accept(stub, ClassReader.SKIP_CODE);
    String parent = descriptorOf(reader.getSuperName());
    List<String> interfaces = Arrays.stream(reader.getInterfaces()).map(ClassStub::descriptorOf).toList();
    int flags = reader.getAccess() & CLASS_FLAGS;
    return new ImmutableClassDef(stub.type, flags, parent, interfaces, null, NONE, stub.fields, stub.methods);
  }

  @Override
  public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
    if ((access & Opcodes.ACC_PRIVATE) != 0) return null;
    fields.add(new ImmutableField(type, name, descriptor, access & FIELD_FLAGS, null, NONE, null));
    return null;
  }

  @Override
  public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
    if ((access & Opcodes.ACC_PRIVATE) != 0 || name.equals("<clinit>")) return null;
    var parameters = Arrays.stream(Type.getArgumentTypes(descriptor))
        .map(parameter -> new ImmutableMethodParameter(parameter.getDescriptor(), NONE, null))
        .toList();
    String result = Type.getReturnType(descriptor).getDescriptor();
    int flags = (access & METHOD_FLAGS) | (name.equals("<init>") ? AccessFlags.CONSTRUCTOR.getValue() : 0);
    boolean hasCode = (access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) == 0;
    methods.add(new ImmutableMethod(type, name, parameters, result, flags, NONE, null, hasCode ? body(descriptor) : null));
    return null;
  }

  private static ImmutableMethodImplementation body(String descriptor) {
    int registers = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
    return new ImmutableMethodImplementation(registers, List.of(new ImmutableInstruction10x(Opcode.RETURN_VOID)), null, null);
  }

  private static String descriptorOf(String name) {
    return "L" + name + ";";
  }
}
