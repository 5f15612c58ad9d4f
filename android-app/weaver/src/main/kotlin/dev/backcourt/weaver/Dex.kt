package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.dexbacked.DexBackedClassDef
import com.android.tools.smali.dexlib2.dexbacked.DexBackedDexFile

/** One dex file, read lazily from its bytes. */
internal class Dex(val name: String, val bytes: ByteArray) {
    val file: DexBackedDexFile
    val classes: List<DexBackedClassDef>
    val holdsProbe get() = classes.any { it.type == Hooks.PROBE }

    init {
        // dexlib2 reads this version, but writes it with a header that Android rejects.
        if (bytes.size > 8 && String(bytes, 4, 3, Charsets.US_ASCII) >= "041" && bytes[0] == 'd'.code.toByte()) {
            throw BadInput("$name is a dex container (version 041 or later). Build without D8's container option.")
        }
        try {
            file = DexBackedDexFile(null, bytes)
            classes = file.classes.toList()
        } catch (cause: RuntimeException) {
            throw BadInput("$name is damaged (${cause.message}). Build the APK again.", cause)
        }
    }

    /** The ids of the mappings that R8 wrote with it. Strings are sorted, so its markers are among the last. */
    fun mapIds(): List<String> = file.stringSection.asReversed().asSequence()
        .takeWhile { it >= R8_MARKER }
        .filter { it.startsWith(R8_MARKER) }
        .mapNotNull { MAP_ID.find(it)?.groupValues?.get(1) }
        .toList()

    private companion object {
        const val R8_MARKER = "~~R8{"
        val MAP_ID = Regex("\"pg-map-id\":\"([^\"]+)")
    }
}
