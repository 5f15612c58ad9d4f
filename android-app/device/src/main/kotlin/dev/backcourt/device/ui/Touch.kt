package dev.backcourt.device.ui

import android.graphics.PointF
import android.os.SystemClock
import android.view.InputDevice
import android.view.MotionEvent
import android.view.ViewConfiguration
import android.view.WindowManager.LayoutParams
import dev.backcourt.device.call
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.system.Window
import dev.backcourt.device.system.Windows
import java.util.TreeMap

/**
 * Fingers on the screen, by number. From the first one down to the last one up, their events go to one window.
 * Events are stamped by a clock of its own, so that a busy machine does not slow a fling.
 */
internal class Touch {
    private val fingers = TreeMap<Int, PointF>()
    private var window: Window? = null
    private var pid = 0
    private var downTime = 0L
    private var eventTime = SystemClock.uptimeMillis()
    private var liftTime = 0L
    private var liftedAt: PointF? = null

    /** Whether a finger has moved since the first one came down. */
    var hasMoved = false
        private set

    val isOnScreen get() = fingers.isNotEmpty()

    fun isDown(finger: Int) = finger in fingers

    /** Whether Android would take a press here and now as the second of a double tap. */
    fun makesDoubleTap(point: PointF) = point == liftedAt &&
        eventTime - liftTime in ViewConfiguration.getDoubleTapMinTime()..ViewConfiguration.getDoubleTapTimeout()

    fun press(finger: Int, point: PointF) {
        // An earlier command left this finger down. Android cancels that touch when a new one begins.
        if (isDown(finger)) fingers.clear()
        val isFirst = fingers.isEmpty()
        if (isFirst) {
            MainThread.perform { window = Windows.shown().lastOrNull { takesTouchAt(it, point) } }
            pid = AppProcess.latestPid
            downTime = eventTime
            hasMoved = false
        }
        fingers[finger] = point
        send(if (isFirst) MotionEvent.ACTION_DOWN else actionOf(finger, MotionEvent.ACTION_POINTER_DOWN))
    }

    fun move(points: Map<Int, PointF>) {
        fingers += points
        hasMoved = true
        send(MotionEvent.ACTION_MOVE)
    }

    fun lift(finger: Int, point: PointF = fingers.getValue(finger)) {
        fingers[finger] = point
        send(if (fingers.size == 1) MotionEvent.ACTION_UP else actionOf(finger, MotionEvent.ACTION_POINTER_UP))
        fingers -= finger
        liftTime = eventTime
        liftedAt = point
    }

    fun liftAll() = fingers.descendingKeySet().toList().forEach { lift(it) }

    /** Lets time pass for the app's timers too, such as that of a long press. */
    fun pause(durationMs: Long) {
        Thread.sleep(durationMs)
        claim(durationMs)
    }

    /** Lets time pass only in the stamps of the events, which is all that a velocity tracker reads. */
    fun claim(durationMs: Long) {
        eventTime += durationMs
    }

    /** For a touch that is kept from one command to the next. */
    fun catchUp() {
        eventTime = maxOf(eventTime, SystemClock.uptimeMillis())
    }

    private fun actionOf(finger: Int, action: Int) =
        action or (fingers.keys.indexOf(finger) shl MotionEvent.ACTION_POINTER_INDEX_SHIFT)

    private fun send(action: Int) = MainThread.perform {
        val target = window?.takeIf { pid == AppProcess.latestPid } ?: return@perform
        val properties = fingers.keys.map(::propertiesOf).toTypedArray()
        val coordinates = fingers.values.map(::coordinatesOf).toTypedArray()
        val event = MotionEvent.obtain(
            downTime, eventTime, action, fingers.size, properties, coordinates, 0, 0, 1f, 1f, 0, 0,
            InputDevice.SOURCE_TOUCHSCREEN, 0,
        )
        event.offsetLocation(-target.frames.frame.left.toFloat(), -target.frames.frame.top.toFloat())
        target.root.call("enqueueInputEvent", event, null, 0, true)
    }

    private fun propertiesOf(finger: Int) = MotionEvent.PointerProperties().apply {
        id = finger
        toolType = MotionEvent.TOOL_TYPE_FINGER
    }

    private fun coordinatesOf(point: PointF) = MotionEvent.PointerCoords().apply {
        x = point.x
        y = point.y
        pressure = 1f
        size = 1f
    }

    private fun takesTouchAt(window: Window, point: PointF): Boolean {
        val modal = !window.has(LayoutParams.FLAG_NOT_TOUCH_MODAL or LayoutParams.FLAG_NOT_FOCUSABLE)
        return !window.has(LayoutParams.FLAG_NOT_TOUCHABLE) &&
            (modal || window.frames.frame.contains(point.x.toInt(), point.y.toInt()))
    }
}

/** A finger's straight way. */
internal class Stroke(val from: PointF, val to: PointF) {
    val length get() = PointF.length(to.x - from.x, to.y - from.y)

    fun at(fraction: Float) = PointF(from.x + (to.x - from.x) * fraction, from.y + (to.y - from.y) * fraction)
}
