package dev.backcourt.device.dex

import com.googlecode.d2j.node.DexClassNode
import org.objectweb.asm.ClassWriter
import org.objectweb.asm.MethodTooLargeException
import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.MethodNode

/** The JVM takes no method over 64 KiB, and Android does. One is refused when it is called, so its class loads. */
internal object LongMethods {
    /** No more than this can fit, and dex2jar would take many minutes to find that out. */
    private const val MOST_STATEMENTS = 20_000
    private const val APP_CALLS = "dev/backcourt/device/process/AppCalls"

    fun dropCode(source: DexClassNode) {
        for (method in source.methods.orEmpty()) {
            if ((method.codeNode?.stmts?.size ?: 0) > MOST_STATEMENTS) method.codeNode = null
        }
    }

    fun write(type: ClassNode): ByteArray {
        val withCode = type.methods.filter { it.access and (Opcodes.ACC_ABSTRACT or Opcodes.ACC_NATIVE) == 0 }
        withCode.filter { it.instructions.size() == 0 }.forEach { refuse(type, it) }
        while (true) {
            try {
                return ClassWriter(ClassWriter.COMPUTE_MAXS).also(type::accept).toByteArray()
            } catch (long: MethodTooLargeException) {
                refuse(type, withCode.single { it.name == long.methodName && it.desc == long.descriptor })
            }
        }
    }

    private fun refuse(type: ClassNode, method: MethodNode) = with(method) {
        instructions.clear()
        tryCatchBlocks?.clear()
        localVariables?.clear()
        visitLdcInsn("${type.name.replace('/', '.')}.$name")
        visitMethodInsn(Opcodes.INVOKESTATIC, APP_CALLS, "tooLong", "(Ljava/lang/String;)Ljava/lang/Error;", false)
        visitInsn(Opcodes.ATHROW)
    }
}
