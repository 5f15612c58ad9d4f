package dev.backcourt.weaver

import java.io.ByteArrayOutputStream
import java.nio.ByteBuffer
import java.nio.ByteOrder

/**
 * Declares the probe's Starter, through which the shell launches an activity that is closed to it. Exporting those
 * activities would open them to every app on the phone. No index in the manifest moves: what is new goes at the end.
 */
internal object Starter {
    const val CLASS = "dev.backcourt.probe.Starter"

    /** The shell holds it, and an app gets it only from the shell or by being part of the system. */
    private const val SHELL_ONLY = "android.permission.DUMP"
    private const val NAMESPACE = "http://schemas.android.com/apk/res/android"
    private const val THEME_NO_DISPLAY = 0x01030055

    private const val STRING_POOL = 0x001
    private const val START_TAG = 0x102
    private const val END_TAG = 0x103
    private const val RESOURCE_IDS = 0x180
    private const val NONE = -1
    private const val REFERENCE = 0x01
    private const val STRING = 0x03
    private const val BOOLEAN = 0x12

    /** In the order of their ids, which Android's look-up depends on. */
    private val ATTRIBUTES = mapOf(
        "theme" to Manifest.THEME,
        "name" to Manifest.NAME,
        "permission" to Manifest.PERMISSION,
        "exported" to Manifest.EXPORTED,
    )
    private val STRINGS = ATTRIBUTES.keys.toList() + listOf(NAMESPACE, "activity", CLASS, SHELL_ONLY)

    /** @param applicationEnd how many tags end before `application` does */
    fun declareIn(manifest: ByteArray, applicationEnd: Int): ByteArray {
        val chunks = chunksOf(manifest)
        val pool = chunks.first { it.type == STRING_POOL }
        val firstNew = pool.getInt(8)
        val end = chunks.filter { it.type == END_TAG }[applicationEnd]
        val body = ByteArrayOutputStream()
        for (chunk in chunks) {
            if (chunk === end) body.write(element { firstNew + STRINGS.indexOf(it) })
            val edited = when {
                chunk === pool -> withStrings(pool)
                chunk.type == RESOURCE_IDS -> withIds(chunk, firstNew)
                else -> chunk.array()
            }
            body.write(edited)
        }
        return words(0x0008_0003, 8 + body.size()) + body.toByteArray()
    }

    private fun chunksOf(document: ByteArray): List<ByteBuffer> = buildList {
        val whole = littleEndian(document)
        var at = whole.getShort(2).toInt()
        while (at + 8 <= minOf(whole.getInt(4), document.size)) {
            val size = whole.getInt(at + 4).coerceAtLeast(8)
            add(littleEndian(document.copyOfRange(at, at + size)))
            at += size
        }
    }

    /** A manifest's strings have no styles, and these new ones are short and plain. */
    private fun withStrings(pool: ByteBuffer): ByteArray {
        val count = pool.getInt(8)
        val utf8 = pool.getInt(16) and 0x100
        val headerSize = pool.getShort(2).toInt()
        var text = pool.array().copyOfRange(pool.getInt(20), pool.limit())
        var offsets = pool.array().copyOfRange(headerSize, headerSize + 4 * count)
        for (string in STRINGS) {
            offsets += words(text.size)
            val length = string.length.toByte()
            text += when (utf8) {
                0 -> byteArrayOf(length, 0) + "$string\u0000".toByteArray(Charsets.UTF_16LE)
                else -> byteArrayOf(length, length) + "$string\u0000".toByteArray()
            }
        }
        text += ByteArray(-text.size and 3)
        val textStart = 28 + offsets.size
        return words(0x001C_0001, textStart + text.size, count + STRINGS.size, 0, utf8, textStart, 0) + offsets + text
    }

    /** The table gives an id to the string of the same index, so the strings in between get none. */
    private fun withIds(table: ByteBuffer, firstNew: Int): ByteArray {
        val old = table.array().copyOfRange(table.getShort(2).toInt(), table.limit())
        val ids = old.copyOf(4 * firstNew) + words(*ATTRIBUTES.values.toIntArray())
        return words(0x0008_0000 or RESOURCE_IDS, 8 + ids.size) + ids
    }

    private fun element(indexOf: (String) -> Int): ByteArray {
        fun attribute(name: String, type: Int, value: Int) =
            words(indexOf(NAMESPACE), indexOf(name), if (type == STRING) value else NONE, (type shl 24) or 8, value)

        fun tag(type: Int, rest: ByteArray) =
            words(0x0010_0000 or type, 24 + rest.size, 0, NONE, NONE, indexOf("activity")) + rest

        val attributes = attribute("theme", REFERENCE, THEME_NO_DISPLAY) +
            attribute("name", STRING, indexOf(CLASS)) +
            attribute("permission", STRING, indexOf(SHELL_ONLY)) +
            attribute("exported", BOOLEAN, -1)
        // The attributes begin 20 bytes in, and each takes 20.
        return tag(START_TAG, words(0x0014_0014, ATTRIBUTES.size, 0) + attributes) + tag(END_TAG, ByteArray(0))
    }

    private val ByteBuffer.type get() = getShort(0).toInt()

    private fun littleEndian(bytes: ByteArray) = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)

    private fun words(vararg values: Int) =
        littleEndian(ByteArray(4 * values.size)).apply { values.forEach(::putInt) }.array()
}
