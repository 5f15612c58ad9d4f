package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.dexbacked.DexBackedClassDef
import com.android.tools.smali.dexlib2.dexbacked.DexBackedDexFile
import com.android.tools.smali.dexlib2.dexbacked.raw.HeaderItem
import dev.backcourt.weaver.resolve.DexIndex
import java.util.HexFormat
import java.util.zip.CRC32

/** One dex file, read lazily from its bytes. */
internal class Dex(val name: String, val bytes: ByteArray) {
    val file: DexBackedDexFile
    val classes: List<DexBackedClassDef>
    val index = DexIndex(this)
    val holdsProbe get() = classes.any { it.type == Hooks.PROBE }

    init {
        // dexlib2 reads this version, but writes it with a header that Android rejects.
        if (bytes.size > 8 && String(bytes, 4, 3, Charsets.US_ASCII) >= "041" && bytes[0] == 'd'.code.toByte()) {
            throw BadInput("$name is a dex container (version 041 or later). Build without D8's container option.")
        }
        try {
            file = FileWithKeptTexts(bytes)
            classes = file.classes.toList()
        } catch (cause: RuntimeException) {
            throw BadInput("$name is damaged (${cause.message}). Build the APK again.", cause)
        }
    }

    /** The SHA-1 in its header spares hashing it. The CRC covers a tool that left that as it was. */
    fun id(): String = HexFormat.of().formatHex(bytes, HeaderItem.SIGNATURE_OFFSET, HeaderItem.FILE_SIZE_OFFSET) +
        CRC32().apply { update(bytes) }.value

    /** The ids of the mappings that R8 wrote with it. Strings are sorted, so its markers are among the last. */
    fun mapIds(): List<String> = file.stringSection.asReversed().asSequence()
        .takeWhile { it >= R8_MARKER }
        .filter { it.startsWith(R8_MARKER) }
        .mapNotNull { MAP_ID.find(it)?.groupValues?.get(1) }
        .toList()

    /** dexlib2 decodes a name each time that it is asked for, which would be half of the weaver's time. */
    private class FileWithKeptTexts(bytes: ByteArray) : DexBackedDexFile(null, bytes) {
        private val stored = super.getStringSection()
        private val decoded = arrayOfNulls<String>(stored.size.coerceAtMost(bytes.size))
        private val texts = object : OptionalIndexedSection<String>() {
            override val size get() = stored.size

            override fun get(index: Int): String = decoded[index] ?: stored[index].also { decoded[index] = it }

            override fun getOptional(index: Int) = if (index == -1) null else get(index)

            override fun getOffset(index: Int) = stored.getOffset(index)
        }

        override fun getStringSection(): OptionalIndexedSection<String> = texts
    }

    private companion object {
        const val R8_MARKER = "~~R8{"
        val MAP_ID = Regex("\"pg-map-id\":\"([^\"]+)")
    }
}
