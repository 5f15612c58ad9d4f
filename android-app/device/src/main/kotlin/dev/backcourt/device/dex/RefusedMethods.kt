package dev.backcourt.device.dex

import org.objectweb.asm.ClassWriter
import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.LabelNode
import org.objectweb.asm.tree.MethodNode

/** A method that cannot be translated is refused when it is called, so its class loads. */
internal object RefusedMethods {
    private const val APP_CALLS = "dev/backcourt/device/process/AppCalls"
    private const val MOST_BYTES = 65_535
    private const val ERROR = "java/lang/VerifyError"

    /** The JVM takes no method over 64 KiB, and Android does. dex2jar brings a copy of ASM that does not check. */
    fun write(type: ClassNode): ByteArray {
        val withCode = type.methods.filter { it.instructions.size() > 0 }
        val ends = withCode.associateWith { LabelNode().also(it.instructions::add) }
        val writer = ClassWriter(ClassWriter.COMPUTE_MAXS).also(type::accept)
        val long = withCode.filter { ends.getValue(it).label.offset > MOST_BYTES }
        for (method in long) {
            refuse(method) {
                visitLdcInsn("${type.name.replace('/', '.')}.$name")
                visitMethodInsn(
                    Opcodes.INVOKESTATIC,
                    APP_CALLS,
                    "tooLong",
                    "(Ljava/lang/String;)Ljava/lang/Error;",
                    false,
                )
            }
        }
        return if (long.isEmpty()) writer.toByteArray() else write(type)
    }

    fun refuseAsDamaged(type: ClassNode, method: MethodNode, fault: Exception) = refuse(method) {
        visitTypeInsn(Opcodes.NEW, ERROR)
        visitInsn(Opcodes.DUP)
        visitLdcInsn("The embedded device cannot translate ${type.name.replace('/', '.')}.$name: $fault")
        visitMethodInsn(Opcodes.INVOKESPECIAL, ERROR, "<init>", "(Ljava/lang/String;)V", false)
    }

    private fun refuse(method: MethodNode, makeError: MethodNode.() -> Unit) = with(method) {
        instructions.clear()
        tryCatchBlocks.clear()
        makeError()
        visitInsn(Opcodes.ATHROW)
    }
}
