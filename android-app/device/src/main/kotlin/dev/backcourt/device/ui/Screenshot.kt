package dev.backcourt.device.ui

import android.graphics.Bitmap
import android.graphics.Canvas
import android.graphics.Color
import android.graphics.Rect
import android.view.WindowManager.LayoutParams
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.Windows
import java.io.ByteArrayOutputStream

/** A PNG of this part of the screen, with every window in its place. It is black when no app is in front. */
internal fun screenshot(area: Rect = Display.bounds): ByteArray {
    val bitmap = Bitmap.createBitmap(maxOf(area.width(), 1), maxOf(area.height(), 1), Bitmap.Config.ARGB_8888)
    try {
        val canvas = Canvas(bitmap)
        canvas.drawColor(Color.BLACK)
        MainThread.ask {
            for (window in Windows.shown()) {
                val dimmed = Color.argb(window.attributes.dimAmount, 0f, 0f, 0f)
                if (window.has(LayoutParams.FLAG_DIM_BEHIND)) canvas.drawColor(dimmed)
                val saved = canvas.save()
                val frame = window.frames.frame
                canvas.translate((frame.left - area.left).toFloat(), (frame.top - area.top).toFloat())
                canvas.clipRect(0, 0, frame.width(), frame.height())
                window.root.view?.draw(canvas)
                canvas.restoreToCount(saved)
            }
        }
        return ByteArrayOutputStream().also { bitmap.compress(Bitmap.CompressFormat.PNG, 100, it) }.toByteArray()
    } finally {
        bitmap.recycle()
    }
}
