package dev.backcourt.device.ui

import android.graphics.PointF
import android.graphics.Rect
import android.view.ViewConfiguration
import android.view.accessibility.AccessibilityNodeInfo.AccessibilityAction.ACTION_SCROLL_BACKWARD
import android.view.accessibility.AccessibilityNodeInfo.AccessibilityAction.ACTION_SCROLL_FORWARD
import dev.backcourt.device.process.OwnTime
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.FramePace

/** The way that a finger moves, or for a scroll, the way that the view moves over its content. */
internal enum class Direction(val x: Int, val y: Int) {
    UP(0, -1),
    DOWN(0, 1),
    LEFT(-1, 0),
    RIGHT(1, 0),
}

/**
 * Touches that the app cannot tell from a finger's. Each returns once the app has settled.
 * Speeds are in pixels a second, and their defaults are UiAutomator2's.
 */
internal object Gestures {
    const val SWIPE_SPEED = 5000 * Display.PIXEL_RATIO
    const val FLING_SPEED = 7500 * Display.PIXEL_RATIO
    const val DRAG_SPEED = 2500 * Display.PIXEL_RATIO

    private const val STEPS = 10

    /** Long enough for velocity trackers to see the finger as still. */
    private const val REST_MS = 200L

    /** Android takes taps for a double one if they are 40 to 300 ms apart. */
    private const val DOUBLE_TAP_GAP_MS = 50L

    /** Keeps a gesture off the very edge of its area, where a drawer or a parent would take it. */
    private const val USABLE_FRACTION = 0.9
    private const val PINCH_MARGIN = 5

    /** As long as UiAutomator2 waits for a fling to end. */
    private const val REST_LIMIT_MS = 5000L

    /** A list that moves by whole rows between two looks seems to stand still. So while frames come, it takes several. */
    private const val STILL_LOOKS = 5

    val longPressMs get() = ViewConfiguration.getLongPressTimeout() * 3L / 2

    fun tap(point: PointF) = FramePace.hurried { hold(point, 0) }

    fun hold(point: PointF, holdMs: Long) = gesture {
        press(0, point)
        pause(holdMs)
    }

    fun doubleTap(point: PointF) = gesture {
        press(0, point)
        lift(0)
        pause(DOUBLE_TAP_GAP_MS)
        press(0, point)
    }

    /** Begins with a long press, which is what picks a thing up. */
    fun drag(stroke: Stroke, speed: Int) = gesture {
        press(0, stroke.from)
        pause(longPressMs)
        glide(listOf(stroke), speed, ::pause)
    }

    /** The fingers move on a diagonal, between the area's corners and [fraction] of the way to its centre. */
    fun pinch(area: Rect, fraction: Double, open: Boolean, speed: Int) = gesture {
        val inner = Rect(area).apply { inset(PINCH_MARGIN, PINCH_MARGIN) }
        val corners = listOf(inner.left to inner.bottom, inner.right to inner.top)
        val strokes = corners.map { (x, y) ->
            val corner = PointF(x.toFloat(), y.toFloat())
            val near = Stroke(corner, centreOf(area)).at(fraction.toFloat())
            if (open) Stroke(near, corner) else Stroke(corner, near)
        }
        strokes.forEachIndexed { finger, stroke -> press(finger, stroke.from) }
        glide(strokes, speed, ::pause)
    }

    fun swipe(area: Rect, direction: Direction, fraction: Double, speed: Int) = gesture {
        val stroke = across(area, direction, fraction)
        press(0, stroke.from)
        glide(listOf(stroke), speed, ::claim)
    }

    /** Moves the content by [fraction] of the area with no fling, and returns whether it can go further. */
    fun scroll(area: Rect, direction: Direction, fraction: Double, speed: Int = SWIPE_SPEED): Boolean =
        goesFurther(area, direction) {
            for (left in generateSequence(fraction) { it - USABLE_FRACTION }.takeWhile { it > 0 }) {
                val stroke = across(area, opposite(direction), left)
                gesture {
                    press(0, stroke.from)
                    glide(listOf(stroke), speed, ::claim)
                    claim(REST_MS)
                    move(mapOf(0 to stroke.to))
                }
            }
        }

    /** Returns whether the content can go further. */
    fun fling(area: Rect, direction: Direction, speed: Int): Boolean =
        goesFurther(area, direction) { swipe(area, opposite(direction), 1.0, speed) }

    fun centreOf(area: Rect) = PointF(area.exactCenterX(), area.exactCenterY())

    /** Compose does not tell its window that it scrolls, so after a move this also watches what the lists hold. */
    fun settleAfter(touch: Touch) {
        MainThread.settle()
        if (!touch.hasMoved) return
        val limitMs = OwnTime.appMs + REST_LIMIT_MS
        var places = placesInLists()
        var stillLooks = 0
        do {
            val before = places
            MainThread.settle()
            places = placesInLists()
            stillLooks = if (places == before) stillLooks + 1 else 0
            val rests = stillLooks >= if (MainThread.isAnimating()) STILL_LOOKS else 1
        } while (!rests && OwnTime.appMs < limitMs)
    }

    private fun placesInLists() =
        Elements.all().filter { it.info.isScrollable }.flatMap(UiNode::withDescendants).map { it.bounds }

    private fun gesture(play: Touch.() -> Unit) = settleAfter(Touch().apply(play).apply { liftAll() })

    private fun Touch.glide(strokes: List<Stroke>, speed: Int, pass: (Long) -> Unit) {
        val durationMs = (strokes.first().length * 1000 / speed).toLong().coerceAtLeast(STEPS.toLong())
        for (step in 1..STEPS) {
            pass(durationMs * step / STEPS - durationMs * (step - 1) / STEPS)
            move(strokes.indices.associateWith { strokes[it].at(step.toFloat() / STEPS) })
        }
    }

    private fun across(area: Rect, direction: Direction, fraction: Double): Stroke {
        val half = minOf(fraction, USABLE_FRACTION).toFloat() / 2
        val reachX = direction.x * area.width() * half
        val reachY = direction.y * area.height() * half
        return with(centreOf(area)) { Stroke(PointF(x - reachX, y - reachY), PointF(x + reachX, y + reachY)) }
    }

    private fun opposite(direction: Direction) = Direction.entries.first {
        it.x == -direction.x && it.y == -direction.y
    }

    private fun goesFurther(area: Rect, direction: Direction, scroll: () -> Unit): Boolean {
        val before = contentsOf(area)
        scroll()
        val onward = if (direction.x + direction.y > 0) ACTION_SCROLL_FORWARD else ACTION_SCROLL_BACKWARD
        val lists = nodesAt(area).filter { it.info.isScrollable }
        return contentsOf(area) != before && (lists.isEmpty() || lists.any { onward in it.info.actionList })
    }

    private fun nodesAt(area: Rect) = Elements.all().filter { Rect.intersects(it.bounds, area) }

    private fun contentsOf(area: Rect) = nodesAt(area).map { Triple(it.bounds, it.text, it.description) }
}
