package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.Opcodes
import com.android.tools.smali.dexlib2.iface.ClassDef
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.MethodImplementation
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.immutable.ImmutableMethod
import com.android.tools.smali.dexlib2.writer.io.MemoryDataStore
import com.android.tools.smali.dexlib2.writer.pool.DexPool

/**
 * Writes patched copies of the few classes of a dex file that need one. The file itself stays as it is: the copies go
 * ahead of it in the APK, and Android takes the first definition of a class.
 */
internal class DexWeaver(
    private val hierarchy: Hierarchy,
    private val hooks: Hooks,
    private val placements: Placements,
    private val cache: DexCache,
) {
    /** No file if nothing is to be patched, and several when the copies' references do not fit in one. */
    fun weave(dex: Dex): List<ByteArray> {
        val callers = reading(dex) {
            dex.index.callers(hooks.calledNames + placements.wrappedNames) {
                hooks.forCall(it) != null || placements.wrapOf(it) != null
            }
        }
        val calling = callers.values.flatten().toSet()
        val candidates = dex.classes
            .filter { it in calling || it.type in hooks.enteredTypes || it.type in placements.types || it.isComponent }
            // A copy of a class that an earlier file hides would come to light.
            .filter { hierarchy[it.type] === it }
        return cache.getOrPut(keyOf(dex, callers.keys, candidates)) {
            val copies = reading(dex) { candidates.mapNotNull(::patch) }
            if (copies.isEmpty()) emptyList() else write(copies, dex.file.opcodes)
        }
    }

    /** The file, and all that the rest of the app decides about its patches. */
    private fun keyOf(dex: Dex, calls: Set<MethodReference>, candidates: List<ClassDef>): String = buildString {
        appendLine(dex.id())
        for (call in calls) appendLine("$call ${hooks.forCall(call)} ${placements.wrapOf(call)}")
        for (type in candidates.map { it.type }) appendLine("$type ${hooks.describe(type)} ${placements.inClass(type)}")
    }

    private fun <T> reading(dex: Dex, read: () -> T): T = try {
        read()
    } catch (cause: RuntimeException) {
        throw BadInput("${dex.name} is damaged (${cause.message}). Build the APK again.", cause)
    }

    private fun patch(original: ClassDef): ClassDef? {
        val patcher = MethodPatcher(hooks, placements, original)
        var changed = false

        fun patchAll(methods: Iterable<Method>) = methods.map { method ->
            val code = patcher.patch(method) ?: return@map method
            changed = true
            method.withCode(code)
        }

        val direct = patchAll(original.directMethods)
        val virtual = patchAll(original.virtualMethods)
        return if (changed) PatchedClass(original, direct + patcher.wrappers.methods, virtual) else null
    }

    private fun write(classes: List<ClassDef>, opcodes: Opcodes): List<ByteArray> {
        val pool = DexPool(opcodes)
        classes.forEach(pool::internClass)
        if (pool.hasOverflowed()) return classes.chunked((classes.size + 1) / 2).flatMap { write(it, opcodes) }
        return listOf(MemoryDataStore().also(pool::writeTo).data)
    }

    private fun Method.withCode(code: MethodImplementation): Method = ImmutableMethod(
        definingClass,
        name,
        parameters,
        returnType,
        accessFlags,
        annotations,
        hiddenApiRestrictions,
        code,
    )

    private class PatchedClass(
        original: ClassDef,
        private val direct: List<Method>,
        private val virtual: List<Method>,
    ) : ClassDef by original {
        override fun getDirectMethods() = direct

        override fun getVirtualMethods() = virtual

        override fun getMethods() = direct + virtual
    }
}
