package dev.backcourt.device.dex

import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.JumpInsnNode
import org.objectweb.asm.tree.MethodInsnNode
import org.objectweb.asm.tree.MethodNode

/**
 * The JVM cannot stop a thread, so a killed one stops itself: on entering a method, on going round a loop, and on
 * catching the interrupt that woke it. `finally` blocks are left to run, as they release locks that others wait for.
 */
internal object DeathChecks {
    private const val APP_THREADS = "dev/backcourt/device/process/AppThreads"

    fun addTo(method: MethodNode) {
        if (method.instructions.size() == 0) return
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
