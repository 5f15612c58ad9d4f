package dev.backcourt.device.ui

import android.graphics.Canvas
import android.graphics.Color
import android.graphics.Paint
import android.graphics.RectF
import android.text.StaticLayout
import android.text.TextPaint
import android.text.TextUtils
import dev.backcourt.device.system.Display

private const val DP = Display.PIXEL_RATIO
private const val TEXT_SIZE = 14f * DP
private const val TEXT_WIDTH = 268 * DP
private const val PADDING = 16f * DP
private const val CORNER = 28f * DP
private const val FROM_BOTTOM = 64f * DP
private const val GREY = 0xff303034.toInt()

/** On a phone the system draws a toast, and cuts it to two lines. */
internal fun drawToast(canvas: Canvas, text: String) {
    val ink = TextPaint(Paint.ANTI_ALIAS_FLAG).apply {
        color = Color.WHITE
        textSize = TEXT_SIZE
    }
    val lines = StaticLayout.Builder.obtain(text, 0, text.length, ink, TEXT_WIDTH)
        .setMaxLines(2)
        .setEllipsize(TextUtils.TruncateAt.END)
        .build()
    val left = (0 until lines.lineCount).minOf(lines::getLineLeft)
    val right = (0 until lines.lineCount).maxOf(lines::getLineRight)
    val box = RectF(left, 0f, right, lines.height.toFloat()).apply { inset(-PADDING, -PADDING) }
    val saved = canvas.save()
    canvas.translate(Display.width / 2 - box.centerX(), Display.height - FROM_BOTTOM - box.bottom)
    canvas.drawRoundRect(box, CORNER, CORNER, Paint(Paint.ANTI_ALIAS_FLAG).apply { color = GREY })
    lines.draw(canvas)
    canvas.restoreToCount(saved)
}
