package dev.backcourt.device.system

import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.Future
import java.util.concurrent.ScheduledThreadPoolExecutor
import java.util.concurrent.TimeUnit

/** Runs the system's delayed work on a thread that is not the app's. Each key has at most one task waiting. */
internal object SystemTimer : PerProcess {
    private val waiting = ConcurrentHashMap<Any, Future<*>>()
    private val executor = ScheduledThreadPoolExecutor(1) { Thread(it, "system-timer") }
        .apply { removeOnCancelPolicy = true }

    /** A thread started later would take after whichever of the app's asked first. */
    fun start() {
        executor.prestartCoreThread()
    }

    fun schedule(key: Any, delayMs: Long, task: () -> Unit) {
        waiting.put(key, executor.schedule(Runnable(task), delayMs, TimeUnit.MILLISECONDS))?.cancel(false)
    }

    fun cancel(key: Any) {
        waiting.remove(key)?.cancel(false)
    }

    fun cancelEach(fits: (key: Any) -> Boolean) = waiting.keys.filter(fits).forEach(::cancel)

    override fun forget() = cancelEach { true }
}
