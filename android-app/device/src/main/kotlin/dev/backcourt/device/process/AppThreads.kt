package dev.backcourt.device.process

import android.os.HandlerThread
import dev.backcourt.device.call
import dev.backcourt.device.field
import dev.backcourt.device.library.JdkNote
import dev.backcourt.device.setField
import java.util.concurrent.ForkJoinPool
import java.util.concurrent.ForkJoinWorkerThread
import java.util.concurrent.ThreadPoolExecutor

/** Unwinds a thread whose process has been killed. */
internal class ProcessDeath : Error("The app's process was killed", null, false, false)

/** The app's threads, and the means to end them. A thread belongs to the app if one of the app's threads made it. */
object AppThreads {
    private const val TIMEOUT_NANOS = 2_000_000_000L
    private val SHARED_LOOPERS = listOf("com.android.internal.", "android.net.")

    internal val group = object : ThreadGroup("main") {
        override fun uncaughtException(thread: Thread, failure: Throwable) {
            if (isKilled(thread)) return
            JdkNote.addTo(failure)
            super.uncaughtException(thread, failure)
        }
    }

    @Volatile private var killing = false

    /** Threads that were blocked beyond reach when their process was killed. They die when they wake. */
    @Volatile private var stillBlocked = emptySet<Thread>()

    @Volatile private var anyKilled = false

    /** Translated code calls this all the time, so the usual case is one read. */
    @JvmStatic
    fun dieIfKilled() {
        if (anyKilled && isKilled(Thread.currentThread())) throw ProcessDeath()
    }

    internal fun ownsCurrentThread(): Boolean = group.parentOf(Thread.currentThread().threadGroup)

    internal fun isKilled(thread: Thread): Boolean =
        anyKilled && (thread in stillBlocked || (killing && group.parentOf(thread.threadGroup) && !isShared(thread)))

    /** Ends every thread, calling [unblock] to free those that wait for I/O. Returns the ones that would not end. */
    internal fun killAll(unblock: () -> Unit): Set<Thread> {
        killing = true
        anyKilled = true
        val deadline = System.nanoTime() + TIMEOUT_NANOS
        // A dying thread may start another, as a pool does to replace a worker.
        do {
            val threads = living()
            threads.forEach { runCatching { wake(it) } }
            unblock()
            val awaited = threads - stillBlocked
            awaited.firstOrNull()?.join(5)
        } while (awaited.isNotEmpty() && System.nanoTime() < deadline)
        stillBlocked = living().toSet()
        killing = false
        anyKilled = stillBlocked.isNotEmpty()
        return stillBlocked
    }

    private fun living(): List<Thread> = all().filterNot(::isShared)

    internal fun all(): List<Thread> {
        val threads = arrayOfNulls<Thread>(group.activeCount() * 2 + 16)
        group.enumerate(threads)
        return threads.filterNotNull()
    }

    /** Threads that the JDK or Android starts once, from whichever thread needs them first, and never again. */
    private fun isShared(thread: Thread): Boolean = thread.javaClass.name.startsWith("com.android.okhttp.okio.") ||
        (thread is HandlerThread && SHARED_LOOPERS.any(thread.javaClass.name::startsWith)) ||
        (thread is ForkJoinWorkerThread && thread.pool === ForkJoinPool.commonPool()) ||
        thread.name == "CompletableFutureDelayScheduler"

    /** Pools and timers shrug off an interrupt, so they are shut down as well. */
    private fun wake(thread: Thread) {
        if (thread is ForkJoinWorkerThread) thread.pool.shutdownNow()
        if (thread.javaClass.name == "java.util.TimerThread") cancelTimer(thread)
        poolOf(thread)?.shutdownNow()
        thread.interrupt()
    }

    private fun cancelTimer(thread: Thread) {
        val queue = thread.field<Any>("queue")
        synchronized(queue) {
            thread.setField("newTasksMayBeScheduled", false)
            queue.call("clear")
        }
    }

    private fun poolOf(thread: Thread): ThreadPoolExecutor? {
        // JDK 19 moved a thread's task into a holder.
        val target = runCatching { Thread::class.java.getDeclaredField("target").apply { isAccessible = true } }
        val task = target.map { it.get(thread) }.getOrElse { thread.field<Any?>("holder")?.field("task") }
        return task?.let { findPool(it, depth = 2) }
    }

    /** Thread factories often wrap the pool's worker in a Runnable of their own, to set a priority first. */
    private fun findPool(task: Any, depth: Int): ThreadPoolExecutor? {
        if (task.javaClass.name == "java.util.concurrent.ThreadPoolExecutor\$Worker") return task.field("this\$0")
        if (depth == 0) return null
        return task.javaClass.declaredFields
            .filter { it.trySetAccessible() }
            .firstNotNullOfOrNull { field -> (field.get(task) as? Runnable)?.let { findPool(it, depth - 1) } }
    }
}
