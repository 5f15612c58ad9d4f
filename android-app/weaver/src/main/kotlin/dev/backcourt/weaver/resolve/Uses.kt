package dev.backcourt.weaver.resolve

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.ReferenceType
import com.android.tools.smali.dexlib2.dexbacked.DexBackedDexFile
import com.android.tools.smali.dexlib2.dexbacked.raw.ClassDefItem
import com.android.tools.smali.dexlib2.dexbacked.raw.CodeItem

/**
 * For each text, field and method in a dex's tables, the methods whose code names it. All are given by their numbers.
 * This is the one pass over all of an app's code, so it reads the bytes, where dexlib2 would make an object of each part.
 */
internal class Uses(private val file: DexBackedDexFile) {
    data class User(val type: Int, val method: Int)

    private val data = file.dataBuffer
    private val opcodes = Array(256) { file.opcodes.getOpcodeByValue(it) ?: Opcode.NOP }

    /** By [ReferenceType] and number: where the latest use is in [links], or 0. */
    private val latest = Array(ReferenceType.METHOD + 1) {
        when (it) {
            ReferenceType.STRING -> IntArray(file.stringSection.size)
            ReferenceType.FIELD -> IntArray(file.fieldSection.size)
            ReferenceType.METHOD -> IntArray(file.methodSection.size)
            else -> null
        }
    }

    /** Three numbers for each use: where the use before it is, the class and the method. */
    private var links = IntArray(1024)
    private var end = LINK

    init {
        repeat(file.classSection.size, ::readClass)
    }

    /** In the order of the file. */
    fun of(kind: Int, number: Int): List<User> = generateSequence(latest[kind]!![number]) { links[it] }
        .takeWhile { it != 0 }
        .map { User(links[it + 1], links[it + 2]) }
        .toList().asReversed()

    private fun readClass(type: Int) {
        val members = data.readSmallUint(file.classSection.getOffset(type) + ClassDefItem.CLASS_DATA_OFFSET)
        if (members == 0) return
        val reader = data.readerAt(members)
        val (staticFields, instanceFields, direct, virtual) = IntArray(4) { reader.readSmallUleb128() }
        repeat(2 * (staticFields + instanceFields)) { reader.skipUleb128() }
        var method = 0
        for (position in 0 until direct + virtual) {
            // Each of the two lists gives a method's number as a step from the last.
            method = (if (position == direct) 0 else method) + reader.readLargeUleb128()
            reader.skipUleb128()
            val code = reader.readSmallUleb128()
            if (code != 0) readCode(code, type, method)
        }
    }

    private fun readCode(code: Int, type: Int, method: Int) {
        var at = code + CodeItem.INSTRUCTION_START_OFFSET
        val limit = at + 2 * data.readSmallUint(code + CodeItem.INSTRUCTION_COUNT_OFFSET)
        while (at < limit) {
            val opcode = opcodes[data.readUbyte(at)]
            val table = latest.getOrNull(opcode.referenceType)
            if (table != null) {
                val isJumbo = opcode == Opcode.CONST_STRING_JUMBO
                add(table, if (isJumbo) data.readSmallUint(at + 2) else data.readUshort(at + 2), type, method)
            }
            at += if (opcode == Opcode.NOP) sizeOfNopOrTable(at) else opcode.format.size
        }
    }

    private fun sizeOfNopOrTable(at: Int): Int = when (data.readUshort(at)) {
        PACKED_SWITCH -> 8 + 4 * data.readUshort(at + 2)
        SPARSE_SWITCH -> 4 + 8 * data.readUshort(at + 2)
        ARRAY_DATA -> (9L + data.readUshort(at + 2).toLong() * data.readSmallUint(at + 4) and -2L).let(Math::toIntExact)
        else -> 2
    }

    private fun add(table: IntArray, number: Int, type: Int, method: Int) {
        val before = table[number]
        if (before != 0 && links[before + 2] == method) return
        if (end + LINK > links.size) links = links.copyOf(2 * links.size)
        links[end] = before
        links[end + 1] = type
        links[end + 2] = method
        table[number] = end
        end += LINK
    }

    private companion object {
        const val LINK = 3
        const val PACKED_SWITCH = 0x100
        const val SPARSE_SWITCH = 0x200
        const val ARRAY_DATA = 0x300
    }
}
