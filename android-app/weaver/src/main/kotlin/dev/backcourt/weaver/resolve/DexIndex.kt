package dev.backcourt.weaver.resolve

import com.android.tools.smali.dexlib2.ReferenceType
import com.android.tools.smali.dexlib2.dexbacked.DexBackedMethod
import com.android.tools.smali.dexlib2.dexbacked.instruction.DexBackedInstruction
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.reference.FieldReference
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.iface.reference.Reference
import dev.backcourt.weaver.Dex

/** Which methods of one dex use a text, a field or a method. Its code is read only if its tables hold what is asked for. */
internal class DexIndex(private val dex: Dex) {
    /** By the kind of a reference and its number in the dex, which spares decoding each. */
    private val users: Map<Long, List<Method>> by lazy {
        val users = HashMap<Long, MutableList<Method>>()
        for (method in dex.classes.flatMap { it.methods }) {
            for (key in keysIn(method)) {
                val known = users.getOrPut(key) { ArrayList(1) }
                if (known.lastOrNull() !== method) known += method
            }
        }
        users
    }

    /** A compiler may join a text to the one that follows it, so only the start counts. */
    fun usersOf(start: String): List<Method> {
        val texts = dex.file.stringSection
        val first = texts.binarySearch(start).let { if (it < 0) -it - 1 else it }
        val fitting = (first until texts.size).asSequence().takeWhile { texts[it].startsWith(start) }
        return fitting.flatMap { users[key(ReferenceType.STRING, it)].orEmpty() }.toList()
    }

    fun usersOf(field: FieldReference) = usersOf(ReferenceType.FIELD, dex.file.fieldSection, field) { it.definingClass }

    fun usersOf(method: MethodReference) =
        usersOf(ReferenceType.METHOD, dex.file.methodSection, method) { it.definingClass }

    /** A table is sorted by class first. */
    private fun <T : Reference> usersOf(kind: Int, table: List<T>, wanted: T, classOf: (T) -> String): List<Method> {
        val owner = classOf(wanted)
        val first = -table.binarySearch { if (classOf(it) < owner) -1 else 1 } - 1
        val members = (first until table.size).asSequence().takeWhile { classOf(table[it]) == owner }
        return members.filter { table[it] == wanted }.flatMap { users[key(kind, it)].orEmpty() }.toList()
    }

    private fun keysIn(method: DexBackedMethod): List<Long> = method.implementation?.instructions?.mapNotNull {
        val at = (it as DexBackedInstruction).instructionStart + 2
        val isJumbo = it.opcode.name == "const-string/jumbo"
        when (val kind = it.opcode.referenceType) {
            ReferenceType.STRING, ReferenceType.FIELD, ReferenceType.METHOD ->
                key(kind, if (isJumbo) dex.file.dataBuffer.readSmallUint(at) else dex.file.dataBuffer.readUshort(at))

            else -> null
        }
    }.orEmpty()

    private fun key(kind: Int, number: Int) = number * 8L + kind
}
