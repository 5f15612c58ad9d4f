package dev.backcourt.device.dex

import java.io.File
import java.io.IOException
import java.nio.ByteBuffer
import java.nio.file.Files
import java.nio.file.StandardCopyOption
import java.util.zip.CRC32

/** A file of the cache that ends in its own checksum. The JVM does not verify classes, so it would run a damaged one. */
internal class CheckedFile(private val file: File) {
    /** Null if it is missing or damaged. */
    fun read(): ByteArray? {
        if (!file.exists()) return null
        val stored = runCatching(file::readBytes).getOrNull() ?: return null
        val content = stored.copyOf(maxOf(0, stored.size - Long.SIZE_BYTES))
        return content.takeIf { stored.contentEquals(withChecksum(it)) }
    }

    fun write(content: ByteArray) {
        try {
            file.parentFile.mkdirs()
            val part = File.createTempFile("class", ".part", file.parentFile)
            part.writeBytes(withChecksum(content))
            Files.move(part.toPath(), file.toPath(), StandardCopyOption.ATOMIC_MOVE)
        } catch (_: IOException) {
            // A cache that cannot be written costs only time.
        }
    }

    /** The name is summed too, or a file of nothing but zeros would be a sound, empty one. */
    private fun withChecksum(content: ByteArray): ByteArray {
        val checksum = CRC32().apply { update(file.name.toByteArray()) }.apply { update(content) }.value
        return ByteBuffer.allocate(content.size + Long.SIZE_BYTES).put(content).putLong(checksum).array()
    }
}
