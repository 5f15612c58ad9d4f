package dev.backcourt.weaver.resolve

import com.android.tools.smali.dexlib2.ReferenceType
import com.android.tools.smali.dexlib2.dexbacked.raw.MethodIdItem
import com.android.tools.smali.dexlib2.iface.ClassDef
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.reference.FieldReference
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.iface.reference.Reference
import dev.backcourt.weaver.Dex
import java.util.BitSet

/** Which methods of one dex use a text, a field or a method. Its code is read only if its tables hold what is asked for. */
internal class DexIndex(private val dex: Dex) {
    private val uses by lazy { Uses(dex.file) }

    /** A compiler may join a text to the one that follows it, so only the start counts. */
    fun usersOf(start: String): List<Method> {
        val texts = dex.file.stringSection
        val first = texts.binarySearch(start).let { if (it < 0) -it - 1 else it }
        val fitting = (first until texts.size).asSequence().takeWhile { texts[it].startsWith(start) }
        return fitting.flatMap { usersOf(ReferenceType.STRING, it) }.toList()
    }

    fun usersOf(field: FieldReference) = usersOf(ReferenceType.FIELD, dex.file.fieldSection, field) { it.definingClass }

    fun usersOf(method: MethodReference) =
        usersOf(ReferenceType.METHOD, dex.file.methodSection, method) { it.definingClass }

    /** The methods in its table that have one of these [names] and fit, each with the classes that call it. */
    fun callers(names: Set<String>, fits: (MethodReference) -> Boolean): Map<MethodReference, List<ClassDef>> {
        val numbers = BitSet()
        for (name in names) dex.file.stringSection.binarySearch(name).takeIf { it >= 0 }?.let(numbers::set)
        val methods = dex.file.methodSection
        return methods.indices
            .filter { numbers[dex.file.buffer.readSmallUint(methods.getOffset(it) + MethodIdItem.NAME_OFFSET)] }
            .filter { fits(methods[it]) }
            .associate { number ->
                methods[number] to uses.of(ReferenceType.METHOD, number).map { dex.classes[it.type] }
            }
    }

    /** A table is sorted by class first. */
    private fun <T : Reference> usersOf(kind: Int, table: List<T>, wanted: T, classOf: (T) -> String): List<Method> {
        val owner = classOf(wanted)
        val first = -table.binarySearch { if (classOf(it) < owner) -1 else 1 } - 1
        val members = (first until table.size).asSequence().takeWhile { classOf(table[it]) == owner }
        return members.filter { table[it] == wanted }.flatMap { usersOf(kind, it) }.toList()
    }

    private fun usersOf(kind: Int, number: Int): List<Method> = uses.of(kind, number).map { user ->
        dex.classes[user.type].methods.first { it.methodIndex == user.method }
    }
}
