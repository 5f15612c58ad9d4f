package dev.backcourt.device.dex

import com.googlecode.d2j.dex.Dex2Asm
import com.googlecode.d2j.node.DexClassNode
import dev.backcourt.device.dex.code.MethodBody
import dev.backcourt.device.dex.code.internalName
import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.MethodInsnNode

/** Turns one dex class into a JVM class. The result has no stack-map frames, so the JVM must not verify it. */
internal class Translator(private val sources: Sources) {
    fun translate(): ByteArray {
        val source = sources.ownClass()
        val result = convert(source)
        // For any later version, ASM works out stack sizes from the frames, and there are none.
        result.version = Opcodes.V1_6
        result.sourceFile = source.source
        describeNesting(Outline(source), result)
        for (method in result.methods) {
            for (call in method.instructions) if (call is MethodInsnNode) bind(call)
            DeathChecks.addTo(method)
        }
        Redirects.applyTo(result)
        val bytes = RefusedMethods.write(result)
        // Java 8 is the first version with default methods, and the last that lets any method set a final field.
        return bytes.also { it[MAJOR_VERSION_OFFSET] = Opcodes.V1_8.toByte() }
    }

    /** dex2jar converts the declarations. It gets no code, which it would optimise at many times the cost of running it. */
    private fun convert(source: DexClassNode): ClassNode {
        val methods = source.methods.orEmpty()
        val bodies = methods.map { method -> method.codeNode.also { method.codeNode = null } }
        val result = ClassNode()
        Dex2Asm().convertClass(source) { result }
        for ((index, method) in result.methods.withIndex()) {
            if (method.access and (Opcodes.ACC_ABSTRACT or Opcodes.ACC_NATIVE) != 0) continue
            try {
                MethodBody(methods[index].method, checkNotNull(bodies[index]) { "it has no code" }, method).write()
            } catch (fault: RuntimeException) {
                RefusedMethods.refuseAsDamaged(result, method, fault)
            }
        }
        return result
    }

    private fun bind(call: MethodInsnNode) {
        if (call.name == "<init>") {
            // R8 drops a constructor that only passes its arguments on. ART then finds the parent's; the JVM won't.
            call.owner = generateSequence(call.owner) { name ->
                ownOutline(name)?.takeUnless { call.desc in it.constructors }?.parent
            }.last()
        } else if (call.opcode == Opcodes.INVOKESTATIC || call.opcode == Opcodes.INVOKESPECIAL) {
            // Dex calls a static or default method of an interface like any other, but the JVM must be told.
            call.itf = platformClass(call.owner)?.isInterface ?: (sources.outlineOf(call.owner)?.isInterface == true)
        }
    }

    /** R8 adds empty stubs of the platform's newer classes, and the platform's own win over those. */
    private fun ownOutline(name: String): Outline? = sources.outlineOf(name)?.takeIf { platformClass(name) == null }

    private fun platformClass(name: String): Class<*>? = AppClassLoader.platformClass(name.replace('/', '.'))

    /** Reflection (Gson's, for one) fails unless an inner class and the class around it both record their tie. */
    private fun describeNesting(own: Outline, result: ClassNode) {
        result.innerClasses = (sources.nested() + own).mapNotNull { it.nesting }
        if (own.nesting == null || own.nesting.outerName != null) return
        result.outerClass = own.enclosingMethod?.owner?.let(::internalName) ?: own.enclosingClass
        result.outerMethod = own.enclosingMethod?.name
        result.outerMethodDesc = own.enclosingMethod?.desc
    }

    private companion object {
        const val MAJOR_VERSION_OFFSET = 7
    }
}
