package dev.backcourt.device.ui

import android.graphics.Bitmap
import android.graphics.Canvas
import android.graphics.Color
import android.graphics.Picture
import android.graphics.Rect
import android.view.ViewRootImpl
import android.view.WindowManager.LayoutParams
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.Windows
import java.time.Instant

/**
 * What the screen has shown, as the recordings that each frame makes anyway. Nothing is drawn for it, and there are no
 * pixels until a past moment is asked for.
 */
internal object FrameHistory {
    private const val MOST_FRAMES = 300
    private const val SCALE = 0.5f

    /** A frame that is replaced sooner than this is part of an animation. */
    private const val FLEETING_MS = 100

    /** The harness notes the time of an input a moment before that input gets here. */
    private const val FRAMES_BEFORE_INPUT = 3

    private data class Layer(val picture: Picture, val area: Rect, val dim: Float)

    private class Frame(val fromMs: Long, val screen: Rect, val layers: List<Layer>) {
        var untilMs = Long.MAX_VALUE
        var precedesInput = false
    }

    private val frames = ArrayList<Frame>()
    private val latest = HashMap<ViewRootImpl, Picture>()

    @Volatile private var isOn = false

    /** Forgets all but the present frame. */
    @Synchronized
    fun start(on: Boolean) {
        isOn = on
        while (frames.size > if (on) 1 else 0) drop(frames.first())
        note()
    }

    /** Takes over [picture], and closes it in time. */
    @Synchronized
    fun drawn(root: ViewRootImpl, picture: Picture) {
        if (!isOn) return picture.close()
        val before = latest.put(root, picture)
        note()
        before?.let(::release)
    }

    @Synchronized
    fun removed(root: ViewRootImpl) {
        latest.remove(root)?.let(::release)
    }

    /** Call when a window may have come, gone or moved. */
    @Synchronized
    fun note() {
        if (!isOn) return
        val layers = Windows.shown().mapNotNull { window ->
            val dim = if (window.has(LayoutParams.FLAG_DIM_BEHIND)) window.attributes.dimAmount else 0f
            latest[window.root]?.let { Layer(it, Rect(window.frames.frame), dim) }
        }
        if (layers == frames.lastOrNull()?.layers) return
        val nowMs = Instant.now().toEpochMilli()
        frames.lastOrNull()?.untilMs = nowMs
        frames += Frame(nowMs, Display.bounds, layers)
        if (frames.size <= MOST_FRAMES) return
        drop(frames.find { !it.precedesInput && it.untilMs - it.fromMs < FLEETING_MS } ?: frames.first())
    }

    @Synchronized
    fun noteInput() = frames.takeLast(FRAMES_BEFORE_INPUT).forEach { it.precedesInput = true }

    /** A PNG of the screen at this time of the machine's clock, or null if that frame was not kept. */
    fun pngAt(epochMs: Long): ByteArray? {
        val bitmap = bitmapAt(epochMs) ?: return null
        try {
            return bitmap.toPng()
        } finally {
            bitmap.recycle()
        }
    }

    @Synchronized
    private fun bitmapAt(epochMs: Long): Bitmap? {
        val frame = frames.find { epochMs in it.fromMs..<it.untilMs } ?: return null
        val (width, height) = listOf(frame.screen.width(), frame.screen.height()).map { (it * SCALE).toInt() }
        val bitmap = Bitmap.createBitmap(width, height, Bitmap.Config.ARGB_8888)
        val canvas = Canvas(bitmap)
        canvas.drawColor(Color.BLACK)
        canvas.scale(SCALE, SCALE)
        for ((picture, area, dim) in frame.layers) {
            canvas.drawColor(Color.argb(dim, 0f, 0f, 0f))
            val saved = canvas.save()
            canvas.clipRect(area)
            canvas.translate(area.left.toFloat(), area.top.toFloat())
            picture.draw(canvas)
            canvas.restoreToCount(saved)
        }
        return bitmap
    }

    private fun drop(frame: Frame) {
        frames -= frame
        frame.layers.forEach { release(it.picture) }
    }

    /** The collector does not see how much native memory a picture holds. */
    private fun release(picture: Picture) {
        val isInUse = picture in latest.values || frames.any { frame -> frame.layers.any { it.picture === picture } }
        if (!isInUse) picture.close()
    }
}
