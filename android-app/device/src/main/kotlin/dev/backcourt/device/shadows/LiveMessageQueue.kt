package dev.backcourt.device.shadows

import android.os.MessageQueue
import dev.backcourt.device.process.AppThreads
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.Semaphore
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicLong

/** The native half of a message queue: a looper sleeps until it is woken or its next message is due. */
@Implements(MessageQueue::class)
class LiveMessageQueue {
    @Implementation
    fun nativePollOnce(pointer: Long, timeoutMs: Int) {
        val wakeUps = queues.getValue(pointer)
        AppThreads.dieIfKilled()
        try {
            if (timeoutMs < 0) wakeUps.acquire() else wakeUps.tryAcquire(timeoutMs.toLong(), TimeUnit.MILLISECONDS)
            wakeUps.drainPermits()
        } catch (_: InterruptedException) {
            // Android's loopers ignore interrupts.
        }
        AppThreads.dieIfKilled()
    }

    companion object {
        private val queues = ConcurrentHashMap<Long, Semaphore>()
        private val pointers = AtomicLong()

        @JvmStatic @Implementation
        fun nativeInit(): Long = pointers.incrementAndGet().also { queues[it] = Semaphore(0) }

        @JvmStatic @Implementation
        fun nativeDestroy(pointer: Long) {
            queues.remove(pointer)
        }

        @JvmStatic @Implementation
        fun nativeWake(pointer: Long) {
            queues[pointer]?.release()
        }

        @JvmStatic @Implementation
        fun nativeIsPolling(pointer: Long): Boolean = queues[pointer]?.hasQueuedThreads() == true
    }
}
