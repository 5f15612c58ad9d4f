package dev.backcourt.device.dex

import dev.backcourt.device.Folders
import dev.backcourt.device.process.OwnTime
import java.io.File
import java.nio.ByteBuffer
import java.security.MessageDigest
import java.util.HexFormat
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.Executor

internal fun sha256(bytes: ByteArray): String =
    HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes))

/**
 * The classes of one APK, as JVM bytecode. A class is translated when it is first loaded, since an app uses a small
 * part of what it ships. The result is kept in [cache], in a folder for its dex file and this [version] of the device.
 */
internal class AppCode(
    apk: File,
    cache: File = Folders.translations,
    version: String = Folders.build.name,
    private val writer: Executor = CacheWriter,
) {
    private val classes = DexClasses(apk)
    private val translated = ConcurrentHashMap<String, ByteArray>()
    private val folders = classes.files.associateWith {
        cache.resolve(sha256("$version ${it.id}".toByteArray()).take(32))
    }

    init {
        // The harness prunes the folders that have gone unused.
        for (folder in folders.values) folder.setLastModified(System.currentTimeMillis())
    }

    fun bytecodeOf(name: String): ByteArray? {
        val location = classes.locationOf(name) ?: return null
        return translated.getOrPut(name) {
            // Obfuscated names can differ only in case, which some file systems ignore.
            val file = CheckedFile(folders.getValue(location.dex).resolve("${location.index}.checked"))
            val sources = Sources(classes, name)
            OwnTime.excuse { kept(file, sources) ?: translate(file, sources) }
        }
    }

    private fun kept(file: CheckedFile, sources: Sources): ByteArray? {
        val stored = ByteBuffer.wrap(file.read() ?: return null)
        val record = ByteArray(stored.getInt()).also(stored::get)
        return if (sources.fit(String(record))) ByteArray(stored.remaining()).also(stored::get) else null
    }

    private fun translate(file: CheckedFile, sources: Sources): ByteArray = Translator(sources).translate().also {
        writer.execute {
            val record = sources.record().toByteArray()
            file.write(ByteBuffer.allocate(Int.SIZE_BYTES).putInt(record.size).array() + record + it)
        }
    }
}
