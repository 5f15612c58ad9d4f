package dev.backcourt.device

import java.io.File
import java.io.IOException
import java.io.OutputStream
import java.io.RandomAccessFile
import java.nio.file.Files
import java.security.MessageDigest
import java.util.HexFormat
import kotlin.concurrent.thread
import kotlin.system.exitProcess

/** The list that common/cache/checksums.ts reads. */
private const val CHECKSUMS = "checksums"

/** Its message is the one line that the user reads. */
class SetupFailure(message: String) : Exception(message)

/**
 * A program that fills a folder of the user's cache, or replaces a damaged one. The folder appears whole or not at all,
 * and of two runs at once only one does the work. It prints lines of `progress TEXT`, and `failure TEXT` before it exits
 * with 1.
 */
abstract class SetupStep(private val target: File) {
    private var lastProgress = ""

    protected abstract fun writeTo(folder: File)

    protected fun progress(text: String) {
        if (text != lastProgress) println("progress $text")
        lastProgress = text
    }

    fun runAsProgram() {
        thread(name = "parent-watch", isDaemon = true) {
            System.`in`.transferTo(OutputStream.nullOutputStream())
            exitProcess(1)
        }
        try {
            RandomAccessFile(target.resolveSibling("setup.lock"), "rw").channel.use { lockFile ->
                if (lockFile.tryLock() == null) {
                    progress("Waiting for another run to set up the embedded device")
                    lockFile.lock()
                }
                if (!isSound()) fill()
            }
        } catch (failure: SetupFailure) {
            fail(failure.message)
        } catch (failure: IOException) {
            fail("Could not write $target (${failure.message}). Free some space, or set BACKCOURT_CACHE_DIR.")
        }
    }

    private fun fill() {
        val staging = target.resolveSibling("unfinished")
        staging.deleteRecursively()
        staging.mkdirs()
        writeTo(staging)
        staging.resolve(CHECKSUMS).writeText(checksumsOf(staging))
        target.deleteRecursively()
        Files.move(staging.toPath(), target.toPath())
    }

    private fun isSound(): Boolean =
        runCatching { target.resolve(CHECKSUMS).readText() == checksumsOf(target) }.getOrDefault(false)

    private fun checksumsOf(folder: File): String = folder.walk()
        .filter { it.isFile && CHECKSUMS !in it.name }
        .sorted()
        .joinToString("") { "${sha256(it)}  ${it.relativeTo(folder).invariantSeparatorsPath}\n" }

    private fun sha256(file: File): String {
        val digest = MessageDigest.getInstance("SHA-256")
        file.forEachBlock(1 shl 16) { bytes, count -> digest.update(bytes, 0, count) }
        return HexFormat.of().formatHex(digest.digest())
    }

    private fun fail(message: String?) {
        println("failure $message")
        exitProcess(1)
    }
}
