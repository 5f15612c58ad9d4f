package dev.backcourt.weaver

import java.io.File
import java.nio.ByteBuffer
import java.nio.file.Files
import java.nio.file.StandardCopyOption
import java.security.MessageDigest
import java.util.HexFormat
import java.util.zip.CRC32

/** The patched copies from each dex file, so a new build of an app pays only for the files that changed. */
internal class DexCache(private val folder: File) {
    fun getOrPut(key: String, weave: () -> List<ByteArray>): List<ByteArray> {
        val digest = MessageDigest.getInstance("SHA-256").digest(key.toByteArray())
        val file = File(folder, HexFormat.of().formatHex(digest) + ".checked")
        // The harness prunes the files that have gone unused.
        file.setLastModified(System.currentTimeMillis())
        return read(file) ?: weave().also { write(file, it) }
    }

    /** Null if the file is missing or damaged. */
    private fun read(file: File): List<ByteArray>? {
        val stored = runCatching(file::readBytes).getOrNull()?.takeIf { it.size > Long.SIZE_BYTES } ?: return null
        val buffer = ByteBuffer.wrap(stored)
        if (buffer.getLong(stored.size - Long.SIZE_BYTES) != checksum(file, stored)) return null
        return List(buffer.getInt()) { ByteArray(buffer.getInt()).also(buffer::get) }
    }

    private fun write(file: File, parts: List<ByteArray>) {
        val buffer = ByteBuffer.allocate(Int.SIZE_BYTES + parts.sumOf { Int.SIZE_BYTES + it.size } + Long.SIZE_BYTES)
        buffer.putInt(parts.size)
        for (part in parts) buffer.putInt(part.size).put(part)
        buffer.putLong(checksum(file, buffer.array()))
        folder.mkdirs()
        val partial = File.createTempFile("partial", null, folder).apply { writeBytes(buffer.array()) }
        Files.move(partial.toPath(), file.toPath(), StandardCopyOption.ATOMIC_MOVE)
    }

    /** Each `.checked` file of the cache ends in this sum of its name and the rest. */
    private fun checksum(file: File, stored: ByteArray): Long = CRC32().run {
        update(file.name.toByteArray())
        update(stored, 0, stored.size - Long.SIZE_BYTES)
        value
    }
}
