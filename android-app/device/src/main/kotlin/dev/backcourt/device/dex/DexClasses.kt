package dev.backcourt.device.dex

import com.googlecode.d2j.node.DexClassNode
import com.googlecode.d2j.node.DexFileNode
import com.googlecode.d2j.reader.DexFileReader
import dev.backcourt.device.dex.code.internalName
import java.io.File
import java.nio.ByteBuffer
import java.nio.channels.Channels
import java.util.HexFormat
import java.util.concurrent.ConcurrentHashMap
import java.util.zip.ZipFile

/** The classes in an APK's dex files, by internal name, such as `java/lang/String`. */
internal class DexClasses(apk: File) {
    class Dex(bytes: ByteBuffer, crc: Long) {
        val reader = DexFileReader(bytes)

        /** The SHA-1 in its header spares hashing it. The archive's CRC covers a tool that left that as it was. */
        val id = HexFormat.of().formatHex(ByteArray(SIGNATURE_BYTES) { bytes[SIGNATURE_AT + it] }) + crc.toString(16)
    }

    class Location(val dex: Dex, val index: Int)

    /** Like Android, it stops at the first gap in the numbering. */
    val files: List<Dex> = ZipFile(apk).use { zip ->
        generateSequence(1, Int::inc)
            .map { zip.getEntry(if (it == 1) "classes.dex" else "classes$it.dex") }
            .takeWhile { it != null }
            .map { entry ->
                // Outside the heap, which is the app's.
                val bytes = ByteBuffer.allocateDirect(entry.size.toInt())
                Channels.newChannel(zip.getInputStream(entry)).use { while (it.read(bytes) > 0) continue }
                Dex(bytes, entry.crc)
            }
            .toList()
    }

    private val locations = HashMap<String, Location>()
    private val nestedByOutermost = HashMap<String, MutableList<String>>()
    private val outlines = ConcurrentHashMap<String, Outline>()

    init {
        for (dex in files) {
            for ((index, descriptor) in dex.reader.classNames.withIndex()) {
                val name = internalName(descriptor)
                // As on Android, the first definition wins. That is how the weaver's patched copies take effect.
                val isFirst = locations.putIfAbsent(name, Location(dex, index)) == null
                if (isFirst && '$' in name) nestedByOutermost.getOrPut(name.substringBefore('$'), ::ArrayList) += name
            }
        }
    }

    fun locationOf(name: String): Location? = locations[name]

    fun read(name: String, withCode: Boolean): DexClassNode? {
        val location = locations[name] ?: return null
        val flags = DexFileReader.IGNORE_READ_EXCEPTION or if (withCode) 0 else DexFileReader.SKIP_CODE
        val file = DexFileNode()
        synchronized(location.dex) { location.dex.reader.accept(file, location.index, flags) }
        return file.clzs.single()
    }

    fun outlineOf(name: String): Outline? =
        outlines[name] ?: read(name, withCode = false)?.let(::Outline)?.also { outlines[name] = it }

    fun namesNestedIn(name: String): List<String> {
        val start = "$name$"
        return nestedByOutermost[name.substringBefore('$')].orEmpty().filter { it.startsWith(start) }.sorted()
    }

    private companion object {
        const val SIGNATURE_AT = 12
        const val SIGNATURE_BYTES = 20
    }
}
