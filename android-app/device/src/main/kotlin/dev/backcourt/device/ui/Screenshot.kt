package dev.backcourt.device.ui

import android.graphics.Bitmap
import android.graphics.Canvas
import android.graphics.Color
import android.graphics.Rect
import android.view.WindowManager.LayoutParams
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.Toasts
import dev.backcourt.device.system.Windows
import java.io.ByteArrayOutputStream

/** A PNG of this part of the screen, with every window in its place. It is black when no app is in front. */
internal fun screenshot(area: Rect = Display.bounds): ByteArray {
    val bitmap = Bitmap.createBitmap(maxOf(area.width(), 1), maxOf(area.height(), 1), Bitmap.Config.ARGB_8888)
    val canvas = Canvas(bitmap)
    canvas.drawColor(Color.BLACK)
    canvas.translate(-area.left.toFloat(), -area.top.toFloat())
    // After a failure the main thread may yet draw, so the bitmap is then left to the collector.
    MainThread.ask { drawScreen(canvas) }
    return LatestShot.replaceWith(bitmap)
}

internal fun Bitmap.toPng(): ByteArray =
    ByteArrayOutputStream().also { compress(Bitmap.CompressFormat.PNG, 100, it) }.toByteArray()

private fun drawScreen(canvas: Canvas) {
    for (window in Windows.shown()) {
        val dimmed = Color.argb(window.attributes.dimAmount, 0f, 0f, 0f)
        if (window.has(LayoutParams.FLAG_DIM_BEHIND)) canvas.drawColor(dimmed)
        val saved = canvas.save()
        val frame = window.frames.frame
        canvas.clipRect(frame)
        canvas.translate(frame.left.toFloat(), frame.top.toFloat())
        window.root.view?.draw(canvas)
        canvas.restoreToCount(saved)
    }
    Toasts.text?.let { drawToast(canvas, it) }
}

/** Whoever watches the screen mostly sees it unchanged, and comparing costs far less than encoding. */
private object LatestShot {
    private var bitmap: Bitmap? = null
    private var png = ByteArray(0)

    /** Takes over [next], and returns its PNG. */
    @Synchronized
    fun replaceWith(next: Bitmap): ByteArray {
        if (bitmap?.sameAs(next) != true) png = next.toPng()
        bitmap?.recycle()
        bitmap = next
        return png
    }
}
