package dev.backcourt.device.dex

import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.JumpInsnNode
import org.objectweb.asm.tree.MethodInsnNode
import org.objectweb.asm.tree.MethodNode

/** Makes app code behave as if it had a process of its own, although it shares the device's JVM. */
internal object ProcessBoundary {
    private const val APP_THREADS = "dev/backcourt/device/process/AppThreads"
    private const val APP_CALLS = "dev/backcourt/device/process/AppCalls"

    /** Calls that would act on the JVM or on the user's machine. `AppCalls` has a replacement for each. */
    private val redirected = setOf(
        "java/lang/System.exit",
        "java/lang/System.load",
        "java/lang/System.loadLibrary",
        "java/lang/Runtime.exit",
        "java/lang/Runtime.halt",
        "java/lang/Runtime.load",
        "java/lang/Runtime.loadLibrary",
        "java/lang/Runtime.exec",
        "java/lang/Runtime.addShutdownHook",
        "java/lang/ProcessBuilder.start",
        "java/net/URL.setURLStreamHandlerFactory",
    )

    fun applyTo(method: MethodNode) {
        if (method.instructions.size() == 0) return
        method.instructions.filterIsInstance<MethodInsnNode>().forEach(::redirect)
        addDeathChecks(method)
    }

    private fun redirect(call: MethodInsnNode) {
        if ("${call.owner}.${call.name}" !in redirected) return
        if (call.opcode != Opcodes.INVOKESTATIC) call.desc = "(L${call.owner};${call.desc.drop(1)}"
        call.opcode = Opcodes.INVOKESTATIC
        call.owner = APP_CALLS
    }

    /**
     * The JVM cannot stop a thread, so a killed one stops itself: on entering a method, on going round a loop, and on
     * catching the interrupt that woke it. `finally` blocks are left to run, as they release locks that others wait for.
     */
    private fun addDeathChecks(method: MethodNode) {
        val code = method.instructions
        val loopEnds = code.filter { it is JumpInsnNode && code.indexOf(it.label) < code.indexOf(it) }
        val guardsItself = method.tryCatchBlocks
            .filter { code.indexOf(it.handler) in code.indexOf(it.start) until code.indexOf(it.end) }
            .mapTo(HashSet()) { it.handler }
        val handlers = method.tryCatchBlocks.filter { it.type != null }.map { it.handler }.toSet() - guardsItself
        loopEnds.forEach { code.insertBefore(it, deathCheck()) }
        handlers.forEach { code.insert(it, deathCheck()) }
        code.insert(deathCheck())
    }

    private fun deathCheck() = MethodInsnNode(Opcodes.INVOKESTATIC, APP_THREADS, "dieIfKilled", "()V", false)
}
