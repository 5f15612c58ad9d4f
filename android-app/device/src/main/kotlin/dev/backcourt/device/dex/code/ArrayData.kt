package dev.backcourt.device.dex.code

import org.objectweb.asm.MethodVisitor
import org.objectweb.asm.Opcodes
import org.objectweb.asm.Type
import java.nio.ByteBuffer

/** Dex fills an array from a table. One store for each element could overflow a method, so the table becomes a text. */
object ArrayData {
    /** Writes the code that fills the array on the stack. [table] has the elements' bits, as whole numbers of their size. */
    internal fun write(table: Any, code: MethodVisitor) = with(code) {
        val bytes = when (table) {
            is ShortArray -> ByteBuffer.allocate(2 * table.size).apply { asShortBuffer().put(table) }.array()
            is IntArray -> ByteBuffer.allocate(4 * table.size).apply { asIntBuffer().put(table) }.array()
            is LongArray -> ByteBuffer.allocate(8 * table.size).apply { asLongBuffer().put(table) }.array()
            else -> table as ByteArray
        }
        push(String(bytes, Charsets.ISO_8859_1))
        val owner = Type.getInternalName(ArrayData::class.java)
        visitMethodInsn(Opcodes.INVOKESTATIC, owner, "fill", "(Ljava/lang/Object;Ljava/lang/String;)V", false)
    }

    @JvmStatic
    fun fill(array: Any, table: String) {
        val bytes = ByteBuffer.wrap(table.toByteArray(Charsets.ISO_8859_1))
        var index = 0
        while (bytes.hasRemaining()) {
            when (array) {
                is IntArray -> array[index] = bytes.getInt()
                is ByteArray -> array[index] = bytes.get()
                is FloatArray -> array[index] = bytes.getFloat()
                is LongArray -> array[index] = bytes.getLong()
                is CharArray -> array[index] = bytes.getChar()
                is ShortArray -> array[index] = bytes.getShort()
                is DoubleArray -> array[index] = bytes.getDouble()
                else -> (array as BooleanArray)[index] = bytes.get() > 0
            }
            index++
        }
    }
}
