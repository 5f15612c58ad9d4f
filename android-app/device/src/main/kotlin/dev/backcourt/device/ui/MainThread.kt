package dev.backcourt.device.ui

import android.os.Handler
import android.os.Looper
import android.os.SystemClock
import android.view.Choreographer
import dev.backcourt.device.field
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.process.OwnTime
import dev.backcourt.device.system.Refusal
import java.util.concurrent.CompletableFuture
import java.util.concurrent.ExecutionException
import java.util.concurrent.TimeUnit
import java.util.concurrent.TimeoutException

/** How the device's own threads get work done on the app's main thread. */
internal object MainThread {
    private const val TIMEOUT_SECONDS = 30L

    /** An app that never rests, such as one with a spinner on a slow machine, must not hold a command up for longer. */
    private const val BUSY_LIMIT_MS = 1500L

    /** A smooth scroll may move nothing for its first few frames. */
    private const val SCROLL_GAP_MS = 50L

    private val handler = Handler(Looper.getMainLooper())

    @Volatile private var lastScrollMs = 0L

    fun noteScroll() {
        lastScrollMs = SystemClock.uptimeMillis()
    }

    /** Returns null if no app is running, or if it dies first. What [work] throws is thrown here. */
    fun <T : Any> ask(work: () -> T?): T? = await(AppProcess.current) { result ->
        try {
            result.complete(work())
        } catch (failure: Exception) {
            result.completeExceptionally(failure)
        }
    }

    /** Runs [work] as the app's own code would run: if it throws, the app crashes. */
    fun perform(work: () -> Unit) {
        await(AppProcess.current) { it.complete(work()) }
    }

    /** Waits until the app has handled its messages, laid out its views and stopped scrolling. */
    fun settle(process: AppProcess? = AppProcess.current) {
        await(process) { settled ->
            noteScroll()
            val queue = Looper.myQueue()
            val limit = Runnable { settled.complete(Unit) }
            handler.postDelayed(limit, BUSY_LIMIT_MS)
            queue.addIdleHandler {
                if (!isFrameDue() || SystemClock.uptimeMillis() - lastScrollMs > SCROLL_GAP_MS) {
                    handler.removeCallbacks(limit)
                    settled.complete(Unit)
                }
                !settled.isDone
            }
        }
    }

    fun isAnimating(): Boolean = ask(::isFrameDue) == true

    private fun isFrameDue() = Choreographer.getInstance().field<Boolean>("mFrameScheduled")

    private fun <T : Any> await(process: AppProcess?, begin: (CompletableFuture<T?>) -> Unit): T? {
        if (process == null) return null
        val result = CompletableFuture<T?>()
        handler.post { if (AppProcess.current === process) begin(result) }
        val over = CompletableFuture.anyOf(result, process.ended)
        val deadlineMs = OwnTime.appMs + TimeUnit.SECONDS.toMillis(TIMEOUT_SECONDS)
        // The clock learns of a pause only afterwards, so one reading past the deadline is not enough.
        var lateReadings = 0
        while (lateReadings < 2) {
            try {
                over.get(1, TimeUnit.SECONDS)
                return result.getNow(null)
            } catch (failure: ExecutionException) {
                throw failure.cause ?: failure
            } catch (_: TimeoutException) {
                lateReadings = if (OwnTime.appMs > deadlineMs) lateReadings + 1 else 0
            }
        }
        val stack = Looper.getMainLooper().thread.stackTrace.take(12).joinToString("") { "\n\tat $it" }
        val cause = "its main thread has been busy for $TIMEOUT_SECONDS s"
        throw Refusal("timeout", "The app is not responding: $cause$stack")
    }
}
