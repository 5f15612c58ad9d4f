package dev.backcourt.device.link

import org.objectweb.asm.ClassReader
import org.objectweb.asm.ClassWriter
import org.objectweb.asm.Handle
import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.AbstractInsnNode
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.InsnNode
import org.objectweb.asm.tree.InvokeDynamicInsnNode
import org.objectweb.asm.tree.MethodInsnNode
import org.objectweb.asm.tree.MethodNode

/**
 * Robolectric sends every framework method through a call site that looks for a shadow the first time it runs, which
 * is most of its start-up time. The device's shadows never change, so this settles the question once: a method with no
 * shadow gets its own code back.
 *
 * [withShadowObjects] are the shadowed classes and their ancestors, whose constructors make the shadow.
 */
internal class ClassLinker(private val shadows: ShadowIndex, private val withShadowObjects: Set<String>) {
    /** Returns null for a class that Robolectric has not instrumented. */
    fun link(bytes: ByteArray): ByteArray? {
        val reader = ClassReader(bytes)
        if (SHADOWED_OBJECT !in reader.interfaces) return null
        val type = ClassNode().also { reader.accept(it, 0) }
        if (type.name !in shadows.needInstrumentedNames) restoreMethods(type)
        if (type.name !in withShadowObjects) dropShadowObject(type)
        for (method in type.methods) {
            for (instruction in method.instructions.toArray()) {
                replacementFor(type, instruction)?.let { method.instructions.set(instruction, it) }
            }
        }
        return ClassWriter(0).also(type::accept).toByteArray()
    }

    private fun restoreMethods(type: ClassNode) {
        val methods = type.methods.associateBy { it.name + it.desc }
        val restored = HashSet<MethodNode>()
        for (method in type.methods.filter { it.name != "<init>" && !shadows.mightShadow(type.name, it.name) }) {
            val target = method.instructions.firstNotNullOfOrNull(::originalOf) ?: continue
            val original = methods.getValue(target.name + target.desc).also(restored::add)
            method.access = method.access or (original.access and Opcodes.ACC_SYNCHRONIZED)
            method.instructions = original.instructions
            method.tryCatchBlocks = original.tryCatchBlocks
            method.localVariables = null
            method.maxStack = original.maxStack
            method.maxLocals = original.maxLocals
        }
        type.methods.removeAll(restored)
    }

    private fun dropShadowObject(type: ClassNode) {
        type.interfaces.remove(SHADOWED_OBJECT)
        type.fields.removeIf { it.name == "__robo_data__" }
        type.methods.removeIf { it.name == MAKE_SHADOW || it.name == "\$\$robo\$getData" }
    }

    private fun replacementFor(type: ClassNode, instruction: AbstractInsnNode): AbstractInsnNode? = when {
        instruction is InvokeDynamicInsnNode && instruction.bsm.owner == BOOTSTRAPS -> linkCallSite(type, instruction)

        instruction !is MethodInsnNode -> null

        instruction.name == MAKE_SHADOW && type.name !in withShadowObjects -> InsnNode(Opcodes.POP)

        instruction.name == "classInitializing" && !shadows.mightShadow(type.name, INITIALISER) -> {
            val code = type.methods.first { it.name == "<clinit>" }.instructions
            code.insertBefore(instruction, InsnNode(Opcodes.POP))
            MethodInsnNode(Opcodes.INVOKESTATIC, type.name, INITIALISER, "()V")
        }

        else -> null
    }

    private fun linkCallSite(type: ClassNode, site: InvokeDynamicInsnNode): AbstractInsnNode? {
        if (site.bsm.name == "bootstrapIntrinsic") {
            val isPlain = site.bsmArgs.single() == "java.lang.System" && site.name + site.desc in PLAIN_SYSTEM_CALLS
            return MethodInsnNode(Opcodes.INVOKESTATIC, "java/lang/System", site.name, site.desc).takeIf { isPlain }
        }
        val original = originalOf(site)
        val isNative = site.bsmArgs.lastOrNull() == 1
        val mightBeShadowed =
            shadows.mightShadow(type.name, site.name) || (isNative && type.name in shadows.shadowedClasses)
        if (original == null || mightBeShadowed) {
            val bootstrap = Handle(Opcodes.H_INVOKESTATIC, OWN_BOOTSTRAPS, site.bsm.name, site.bsm.desc, false)
            return InvokeDynamicInsnNode(site.name, site.desc, bootstrap, *site.bsmArgs)
        }
        val opcode = if (original.tag == Opcodes.H_INVOKESTATIC) Opcodes.INVOKESTATIC else Opcodes.INVOKESPECIAL
        return MethodInsnNode(opcode, original.owner, original.name, original.desc)
    }

    private fun originalOf(instruction: AbstractInsnNode): Handle? {
        if (instruction !is InvokeDynamicInsnNode || instruction.bsm.owner != BOOTSTRAPS) return null
        return instruction.bsmArgs.firstOrNull() as? Handle
    }

    private companion object {
        const val SHADOWED_OBJECT = "org/robolectric/internal/bytecode/ShadowedObject"
        const val BOOTSTRAPS = "org/robolectric/internal/bytecode/InvokeDynamicSupport"
        const val OWN_BOOTSTRAPS = "dev/backcourt/device/link/ShadowCallSites"
        const val MAKE_SHADOW = "\$\$robo\$init"
        const val INITIALISER = "__staticInitializer__"
        val PLAIN_SYSTEM_CALLS =
            setOf("nanoTime()J", "currentTimeMillis()J", "arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V")
    }
}
