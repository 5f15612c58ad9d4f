package dev.backcourt.device.dex

import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.Executor
import java.util.concurrent.locks.LockSupport
import kotlin.concurrent.thread

/**
 * Writes the cache beside the app, whose threads only queue the work. They take no lock for that, since a thread that
 * waits looks idle. What is still queued when the device ends is translated again in the next run.
 */
internal object CacheWriter : Executor {
    private val queue = ConcurrentLinkedQueue<Runnable>()

    /** It starts with the first install, so it is not one of the app's threads. */
    private val writer = thread(name = "cache-writer", isDaemon = true) {
        // An app that has used up the heap must not end this thread.
        while (true) runCatching { queue.poll()?.run() ?: LockSupport.park() }
    }

    override fun execute(write: Runnable) {
        queue += write
        LockSupport.unpark(writer)
    }
}
