package dev.backcourt.device.process

import java.lang.management.ManagementFactory
import java.util.concurrent.atomic.AtomicInteger
import kotlin.concurrent.thread

/** Keeps apart the time that is not the app's doing: translating its classes, and waiting for a core on a busy machine. */
internal object OwnTime {
    private const val TICK_MS = 100L
    private const val NANOS_PER_MS = 1_000_000

    /** This much of any time does count, so that every limit is reached in the end. */
    private const val LEAST_SHARE = 20

    private val working = AtomicInteger()
    private val threads by lazy(ManagementFactory::getThreadMXBean)
    private var cpuNanos = emptyMap<Long, Long>()

    @Volatile private var excusedMs = 0L

    /** A clock that runs only while the app has its turn. */
    val appMs: Long get() = System.nanoTime() / NANOS_PER_MS - excusedMs

    fun <T> excuse(work: () -> T): T {
        working.incrementAndGet()
        try {
            return work()
        } finally {
            working.decrementAndGet()
        }
    }

    fun start() {
        thread(name = "own-time", isDaemon = true) {
            var last = System.nanoTime() / NANOS_PER_MS
            while (true) {
                Thread.sleep(TICK_MS)
                val elapsedMs = System.nanoTime() / NANOS_PER_MS - last
                last += elapsedMs
                // An app that has used up the heap must not end this thread.
                val usedMs = runCatching(::usedByAppMs).getOrDefault(TICK_MS)
                excusedMs += elapsedMs - maxOf(usedMs, TICK_MS / LEAST_SHARE).coerceAtMost(elapsedMs)
                runCatching(::publish)
            }
        }
    }

    /** The probe reads it, for its own limits and the harness's. */
    fun publish() {
        System.setProperty("backcourt.excusedMs", "$excusedMs")
    }

    /** An app that wants a core is charged what it got. One that waits for something else is charged the tick. */
    @Suppress("DEPRECATION")
    private fun usedByAppMs(): Long {
        val ids = AppThreads.all().map { it.id }
        if (ids.isEmpty()) return TICK_MS
        val before = cpuNanos
        cpuNanos = ids.associateWith(threads::getThreadCpuTime).filterValues { it >= 0 }
        if (working.get() > 0) return 0
        val states = threads.getThreadInfo(ids.toLongArray()).filterNotNull()
        if (states.none { it.threadState == Thread.State.RUNNABLE && !it.isInNative }) return 2 * TICK_MS
        return cpuNanos.entries.sumOf { (id, nanos) -> nanos - (before[id] ?: 0) } / NANOS_PER_MS
    }
}
