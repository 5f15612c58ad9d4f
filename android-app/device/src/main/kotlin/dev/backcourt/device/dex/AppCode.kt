package dev.backcourt.device.dex

import com.googlecode.d2j.node.DexClassNode
import com.googlecode.d2j.node.DexFileNode
import com.googlecode.d2j.reader.DexFileReader
import dev.backcourt.device.Folders
import dev.backcourt.device.process.OwnTime
import java.io.File
import java.security.MessageDigest
import java.util.HexFormat
import java.util.TreeMap
import java.util.concurrent.ConcurrentHashMap
import java.util.zip.ZipFile

internal fun sha256(bytes: ByteArray): String =
    HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes))

/**
 * The classes of one APK, as JVM bytecode. A class is translated when it is first loaded, since an app uses a small
 * part of what it ships. The result is kept on disk under its dex file's hash, so a change to one dex spares the rest.
 */
internal class AppCode(apk: File) {
    private class Dex(bytes: ByteArray) {
        val reader = DexFileReader(bytes)
        val cache = Folders.translations.resolve("v${Translator.VERSION}-${sha256(bytes).take(32)}")

        init {
            // The harness prunes the folders that have gone unused.
            cache.setLastModified(System.currentTimeMillis())
        }
    }

    private class Location(val dex: Dex, val index: Int)

    /** By internal name, such as `java/lang/String`. */
    private val locations = TreeMap<String, Location>()
    private val translated = ConcurrentHashMap<String, ByteArray>()
    private val outlines = ConcurrentHashMap<String, Outline>()

    init {
        ZipFile(apk).use { zip ->
            // Like Android, stop at the first gap in the numbering, and let the first definition of a class win.
            generateSequence(1, Int::inc)
                .map { zip.getEntry(if (it == 1) "classes.dex" else "classes$it.dex") }
                .takeWhile { it != null }
                .map { Dex(zip.getInputStream(it).readAllBytes()) }
                .forEach { dex ->
                    dex.reader.classNames.forEachIndexed { index, descriptor ->
                        locations.putIfAbsent(descriptor.substring(1, descriptor.length - 1), Location(dex, index))
                    }
                }
        }
    }

    fun bytecodeOf(name: String): ByteArray? {
        val location = locations[name] ?: return null
        return translated.getOrPut(name) {
            // Obfuscated names can differ only in case, which some file systems ignore.
            val file = location.dex.cache.resolve("${location.index}.checked")
            OwnTime.excuse { CheckedFile(file).getOrPut { Translator(this).translate(name) } }
        }
    }

    fun read(name: String, withCode: Boolean): DexClassNode? {
        val location = locations[name] ?: return null
        val flags = DexFileReader.IGNORE_READ_EXCEPTION or if (withCode) 0 else DexFileReader.SKIP_CODE
        val file = DexFileNode()
        synchronized(location.dex) { location.dex.reader.accept(file, location.index, flags) }
        return file.clzs.single()
    }

    fun outlineOf(name: String): Outline? =
        outlines[name] ?: read(name, withCode = false)?.let(::Outline)?.also { outlines[name] = it }

    fun namesNestedIn(name: String): Set<String> = locations.subMap("$name$", "$name%").keys
}
