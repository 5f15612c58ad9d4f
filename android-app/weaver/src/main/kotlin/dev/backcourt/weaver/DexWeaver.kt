package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.Opcodes
import com.android.tools.smali.dexlib2.iface.ClassDef
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.MethodImplementation
import com.android.tools.smali.dexlib2.immutable.ImmutableMethod
import com.android.tools.smali.dexlib2.writer.io.MemoryDataStore
import com.android.tools.smali.dexlib2.writer.pool.DexPool

/** Patches one dex file. */
internal class DexWeaver(private val hooks: Hooks, private val placements: Placements) {
    /** The first result takes the input's place. There are more when the hooks' references no longer fit in one file. */
    fun weave(dex: Dex): List<ByteArray> {
        val classes = try {
            dex.classes.map(::patch)
        } catch (cause: RuntimeException) {
            throw BadInput("${dex.name} is damaged (${cause.message}). Build the APK again.", cause)
        }
        return if (classes.none { it is PatchedClass }) listOf(dex.bytes) else write(classes, dex.file.opcodes)
    }

    private fun patch(original: ClassDef): ClassDef {
        val patcher = MethodPatcher(hooks, placements, original)
        var changed = false

        fun patchAll(methods: Iterable<Method>) = methods.map { method ->
            val code = patcher.patch(method) ?: return@map method
            changed = true
            method.withCode(code)
        }

        val direct = patchAll(original.directMethods)
        val virtual = patchAll(original.virtualMethods)
        return if (changed) PatchedClass(original, direct + patcher.wrappers.methods, virtual) else original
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
