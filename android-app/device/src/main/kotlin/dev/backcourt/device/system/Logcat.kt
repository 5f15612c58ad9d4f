package dev.backcourt.device.system

import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.process.AppThreads
import java.io.ByteArrayOutputStream
import java.io.PrintStream
import java.time.LocalDateTime
import java.time.format.DateTimeFormatter
import java.util.concurrent.TimeUnit
import java.util.concurrent.locks.ReentrantLock
import kotlin.concurrent.withLock

/** The device's log: a ring of lines in logcat's `threadtime` layout, numbered from the boot. */
internal object Logcat {
    const val MAX_ENTRY_BYTES = 4068
    const val PRIORITY_LETTERS = "??VDIWEF"
    private const val MAX_CHARACTERS = 8_000_000

    private val time = DateTimeFormatter.ofPattern("MM-dd HH:mm:ss.SSS")
    private val lock = ReentrantLock()
    private val grown = lock.newCondition()
    private val lines = ArrayDeque<String>()
    private var characters = 0
    private var written = 0L

    class Page(val lines: List<String>, val next: Long)

    fun write(priority: Int, tag: String, message: String) {
        if (AppThreads.isKilled(Thread.currentThread())) return
        val ids = "${AppProcess.latestPid}".padStart(5) + " " + "${AppProcess.threadId()}".padStart(5)
        val letter = PRIORITY_LETTERS.getOrElse(priority) { '?' }
        val prefix = "${time.format(LocalDateTime.now())} $ids $letter ${tag.padEnd(8)}: "
        val entry = cutToFit(tag, message).trimEnd('\n').split('\n').map { prefix + it }
        lock.withLock {
            lines += entry
            written += entry.size
            characters += entry.sumOf { it.length }
            while (characters > MAX_CHARACTERS) characters -= lines.removeFirst().length
            grown.signalAll()
        }
    }

    /** The lines from number [from] on that the ring still holds, waiting up to [waitMs] for the first. */
    fun read(from: Long, waitMs: Long): Page = lock.withLock {
        if (from >= written) grown.await(waitMs, TimeUnit.MILLISECONDS)
        Page(lines.takeLast((written - from).coerceIn(0, lines.size.toLong()).toInt()), written)
    }

    fun clear() = lock.withLock {
        lines.clear()
        characters = 0
    }

    fun printStream(priority: Int, tag: String): PrintStream {
        val sink = object : ByteArrayOutputStream() {
            @Synchronized
            override fun flush() {
                val text = toString(Charsets.UTF_8)
                if (!text.endsWith('\n')) return
                reset()
                Logcat.write(priority, tag, text.trimEnd('\r', '\n'))
            }
        }
        return PrintStream(sink, true, Charsets.UTF_8)
    }

    /** Android cuts an entry without notice. The priority, the tag and two terminators count towards the limit. */
    private fun cutToFit(tag: String, message: String): String {
        val room = (MAX_ENTRY_BYTES - tag.length - 3).coerceAtLeast(0)
        if (message.length * 3 <= room) return message
        val bytes = message.toByteArray()
        return if (bytes.size <= room) message else String(bytes, 0, room)
    }
}
