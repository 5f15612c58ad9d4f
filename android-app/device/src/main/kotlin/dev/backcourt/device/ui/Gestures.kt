package dev.backcourt.device.ui

import android.graphics.PointF
import android.graphics.Rect
import android.view.accessibility.AccessibilityNodeInfo.AccessibilityAction.ACTION_SCROLL_BACKWARD
import android.view.accessibility.AccessibilityNodeInfo.AccessibilityAction.ACTION_SCROLL_FORWARD

/** The way that a finger moves, or for a scroll, the way that the view moves over its content. */
internal enum class Direction(val x: Int, val y: Int) {
    UP(0, -1),
    DOWN(0, 1),
    LEFT(-1, 0),
    RIGHT(1, 0),
}

/** Touches that the app cannot tell from a finger's. Each returns once the app has settled. */
internal object Gestures {
    private const val STEPS = 10
    private const val STEP_MS = 16L

    /** Long enough for velocity trackers to see the finger as still. */
    private const val REST_MS = 200L

    /** Keeps a gesture off the very edge of its area, where a drawer or a parent would take it. */
    private const val USABLE_FRACTION = 0.9

    fun tap(point: PointF, holdMs: Long = 0) {
        val finger = Finger(point.x, point.y)
        if (holdMs > 0) Thread.sleep(holdMs)
        finger.lift(point.x, point.y)
        MainThread.settle()
    }

    /** Moves the content by [fraction] of the area with no fling, and returns whether it can go further. */
    fun scroll(area: Rect, direction: Direction, fraction: Double): Boolean {
        val before = contentsOf(area)
        var left = fraction
        while (left > 0) {
            stroke(area, -direction.x, -direction.y, minOf(left, USABLE_FRACTION), fling = false)
            left -= USABLE_FRACTION
        }
        val onward = if (direction.x + direction.y > 0) ACTION_SCROLL_FORWARD else ACTION_SCROLL_BACKWARD
        val lists = nodesAt(area).filter { it.info.isScrollable }
        return contentsOf(area) != before && (lists.isEmpty() || lists.any { onward in it.info.actionList })
    }

    fun swipe(area: Rect, direction: Direction, fraction: Double) =
        stroke(area, direction.x, direction.y, minOf(fraction, USABLE_FRACTION), fling = true)

    fun centreOf(area: Rect) = PointF(area.exactCenterX(), area.exactCenterY())

    private fun stroke(area: Rect, signX: Int, signY: Int, fraction: Double, fling: Boolean) {
        val travelX = (signX * area.width() * fraction).toFloat()
        val travelY = (signY * area.height() * fraction).toFloat()
        val start = centreOf(area).apply { offset(-travelX / 2, -travelY / 2) }
        val finger = Finger(start.x, start.y)
        for (step in 1..STEPS) {
            finger.moveTo(start.x + travelX * step / STEPS, start.y + travelY * step / STEPS, step * STEP_MS)
        }
        val endMs = STEPS * STEP_MS + if (fling) 0 else REST_MS
        if (!fling) finger.moveTo(start.x + travelX, start.y + travelY, endMs)
        finger.lift(start.x + travelX, start.y + travelY, endMs)
        MainThread.settle()
    }

    private fun nodesAt(area: Rect) = Elements.all().filter { Rect.intersects(it.bounds, area) }

    private fun contentsOf(area: Rect) = nodesAt(area).map { Triple(it.bounds, it.text, it.description) }
}
