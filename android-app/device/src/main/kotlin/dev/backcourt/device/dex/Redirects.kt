package dev.backcourt.device.dex

import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.MethodInsnNode
import org.objectweb.asm.tree.MethodNode

/**
 * Sends the app's calls of some JDK methods to static ones of the device, which have the same names and take the
 * receiver first. Only the app is affected: the JDK and the device go on using the originals.
 */
internal object Redirects {
    private val replacements = mapOf(
        // These would act on the JVM or on the user's machine.
        "process/AppCalls" to mapOf(
            "java/lang/System" to "exit load loadLibrary",
            "java/lang/Runtime" to "exit halt load loadLibrary exec addShutdownHook",
            "java/lang/ProcessBuilder" to "start",
            "java/net/URL" to "setURLStreamHandlerFactory",
        ),
        "library/AppProperties" to mapOf("java/lang/System" to "getProperty getProperties"),
    ).flatMap { (replacement, owners) ->
        owners.flatMap { (owner, names) -> names.split(' ').map { "$owner.$it" to "dev/backcourt/device/$replacement" } }
    }.toMap()

    fun applyTo(method: MethodNode) = method.instructions.filterIsInstance<MethodInsnNode>().forEach(::redirect)

    private fun redirect(call: MethodInsnNode) {
        val replacement = replacements["${call.owner}.${call.name}"] ?: return
        if (call.opcode != Opcodes.INVOKESTATIC) call.desc = "(L${call.owner};${call.desc.drop(1)}"
        call.opcode = Opcodes.INVOKESTATIC
        call.owner = replacement
    }
}
