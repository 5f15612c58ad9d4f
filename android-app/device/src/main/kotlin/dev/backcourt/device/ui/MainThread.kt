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

    /** Compose takes in a change of state with the next frame, and what an effect or a layout makes of it later still. */
    private const val FRAMES_PER_INPUT = 3

    /** Ends the wait for an app whose messages never run out. */
    private const val TURNS_PER_INPUT = 100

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

    /**
     * Waits until the app has handled its messages and drawn the frames that they ask for. Until then Compose would
     * apply an input to the state of its last frame, and so undo the inputs since.
     */
    fun awaitFrames() {
        await(AppProcess.current) { caughtUp -> whenCaughtUp { caughtUp.complete(Unit) } }
    }

    /** Waits until the app has caught up and stopped scrolling. */
    fun settle(process: AppProcess? = AppProcess.current) {
        await(process) { settled ->
            noteScroll()
            whenCaughtUp { completeAtRest(settled) }
        }
    }

    fun isAnimating(): Boolean = ask(::isFrameDue) == true

    /** Counts frames and turns of the queue, since on a busy machine any length of time may pass with neither. */
    private fun whenCaughtUp(frames: Int = FRAMES_PER_INPUT, turns: Int = TURNS_PER_INPUT, then: () -> Unit) {
        when {
            frames == 0 || turns == 0 -> then()

            isFrameDue() -> Choreographer.getInstance().postFrameCallback {
                handler.post { whenCaughtUp(frames - 1, turns, then) }
            }

            Looper.myQueue().isIdle -> then()

            else -> handler.post { whenCaughtUp(frames, turns - 1, then) }
        }
    }

    private fun completeAtRest(settled: CompletableFuture<Unit?>) {
        val limit = Runnable { settled.complete(Unit) }
        handler.postDelayed(limit, BUSY_LIMIT_MS)
        Looper.myQueue().addIdleHandler {
            if (!isFrameDue() || SystemClock.uptimeMillis() - lastScrollMs > SCROLL_GAP_MS) {
                handler.removeCallbacks(limit)
                settled.complete(Unit)
            }
            !settled.isDone
        }
    }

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
