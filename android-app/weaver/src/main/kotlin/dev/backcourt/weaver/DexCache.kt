package dev.backcourt.weaver

import java.io.DataInputStream
import java.io.DataOutputStream
import java.io.File
import java.nio.file.Files
import java.nio.file.StandardCopyOption
import java.security.MessageDigest
import java.util.HexFormat

/** Patched dex files by content, so a new build of an app pays only for the files that changed. */
internal class DexCache(private val folder: File) {
    fun getOrPut(dex: ByteArray, fingerprint: String, weave: () -> List<ByteArray>): List<ByteArray> {
        val digest = MessageDigest.getInstance("SHA-256").apply { update(fingerprint.toByteArray()) }.digest(dex)
        val file = File(folder, HexFormat.of().formatHex(digest))
        if (file.isFile) {
            return DataInputStream(file.inputStream().buffered()).use { input ->
                List(input.readInt()) { input.readNBytes(input.readInt()) }
            }
        }

        val parts = weave()
        folder.mkdirs()
        val partial = File.createTempFile("partial", null, folder)
        DataOutputStream(partial.outputStream().buffered()).use { output ->
            output.writeInt(parts.size)
            for (part in parts) {
                output.writeInt(part.size)
                output.write(part)
            }
        }
        Files.move(partial.toPath(), file.toPath(), StandardCopyOption.ATOMIC_MOVE)
        return parts
    }
}
