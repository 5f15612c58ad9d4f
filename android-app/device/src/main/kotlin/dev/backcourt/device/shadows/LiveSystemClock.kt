package dev.backcourt.device.shadows

import android.os.SystemClock
import dev.backcourt.device.process.AppThreads
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements
import java.util.concurrent.locks.LockSupport

/** Uptime is `System.nanoTime`, as on a phone, where the framework compares the two. */
@Implements(SystemClock::class)
class LiveSystemClock {
    companion object {
        private const val NANOS_PER_MS = 1_000_000

        @JvmStatic @Implementation
        fun uptimeNanos(): Long = System.nanoTime()

        @JvmStatic @Implementation
        fun uptimeMillis(): Long = System.nanoTime() / NANOS_PER_MS

        @JvmStatic @Implementation
        fun elapsedRealtimeNanos(): Long = uptimeNanos()

        @JvmStatic @Implementation
        fun elapsedRealtime(): Long = uptimeMillis()

        @JvmStatic @Implementation
        fun currentThreadTimeMillis(): Long = uptimeMillis()

        /** Like Android's, this outlasts an interrupt; but it must not outlast the process. */
        @JvmStatic @Implementation
        fun sleep(durationMs: Long) {
            val end = System.nanoTime() + durationMs * NANOS_PER_MS
            var interrupted = false
            while (System.nanoTime() < end) {
                interrupted = Thread.interrupted() || interrupted
                AppThreads.dieIfKilled()
                LockSupport.parkNanos(end - System.nanoTime())
            }
            if (interrupted) Thread.currentThread().interrupt()
        }
    }
}
