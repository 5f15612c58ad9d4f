package dev.backcourt.device.ui

import android.os.Bundle
import android.os.SystemClock
import android.view.InputDevice
import android.view.KeyCharacterMap
import android.view.KeyEvent
import android.view.MotionEvent
import android.view.WindowManager.LayoutParams
import android.view.accessibility.AccessibilityNodeInfo
import dev.backcourt.device.call
import dev.backcourt.device.system.ActivityStack
import dev.backcourt.device.system.Refusal
import dev.backcourt.device.system.Window
import dev.backcourt.device.system.Windows

/** One finger, from touching the screen to leaving it. Its events all go to the window that it first touched. */
internal class Finger(x: Float, y: Float) {
    private val downTime = SystemClock.uptimeMillis()
    private var window: Window? = null

    init {
        MainThread.perform { window = Windows.shown().lastOrNull { takesTouchAt(it, x, y) } }
        send(MotionEvent.ACTION_DOWN, x, y, 0)
    }

    val elapsedMs get() = SystemClock.uptimeMillis() - downTime

    /** [afterMs] is the event's time since the touch began. A gesture may claim more time than it really takes. */
    fun moveTo(x: Float, y: Float, afterMs: Long = elapsedMs) = send(MotionEvent.ACTION_MOVE, x, y, afterMs)

    fun lift(x: Float, y: Float, afterMs: Long = elapsedMs) = send(MotionEvent.ACTION_UP, x, y, afterMs)

    private fun send(action: Int, x: Float, y: Float, afterMs: Long) = MainThread.perform {
        val target = window ?: return@perform
        val event = MotionEvent.obtain(downTime, downTime + afterMs, action, x, y, 0)
        event.source = InputDevice.SOURCE_TOUCHSCREEN
        event.offsetLocation(-target.frames.frame.left.toFloat(), -target.frames.frame.top.toFloat())
        target.root.call("enqueueInputEvent", event, null, 0, true)
    }

    private fun takesTouchAt(window: Window, x: Float, y: Float): Boolean {
        val modal = !window.has(LayoutParams.FLAG_NOT_TOUCH_MODAL or LayoutParams.FLAG_NOT_FOCUSABLE)
        return !window.has(LayoutParams.FLAG_NOT_TOUCHABLE) &&
            (modal || window.frames.frame.contains(x.toInt(), y.toInt()))
    }
}

internal object Keyboard {
    fun press(keyCode: Int, metaState: Int = 0) {
        if (keyCode == KeyEvent.KEYCODE_HOME) {
            ActivityStack.moveToBack()
        } else {
            val now = SystemClock.uptimeMillis()
            for (action in listOf(KeyEvent.ACTION_DOWN, KeyEvent.ACTION_UP)) {
                val device = KeyCharacterMap.VIRTUAL_KEYBOARD
                val event = KeyEvent(now, now, action, keyCode, 0, metaState, device, 0, 0, InputDevice.SOURCE_KEYBOARD)
                MainThread.perform { Windows.focused?.root?.call("enqueueInputEvent", event, null, 0, true) }
            }
        }
        MainThread.settle()
    }

    /** As in UiAutomator2, the text is set in one step, and a final `\n` written as two characters presses Enter. */
    fun type(field: UiNode, text: String, replace: Boolean) {
        val kept = when {
            replace || field.info.isShowingHintText -> ""

            // A password's node holds only dots.
            else -> (field.view as? android.widget.TextView)?.text?.toString() ?: field.text
        }
        val wanted = kept + text.removeSuffix("\\n")
        val arguments = Bundle()
        arguments.putCharSequence(AccessibilityNodeInfo.ACTION_ARGUMENT_SET_TEXT_CHARSEQUENCE, wanted)
        var refused = false
        MainThread.perform { refused = !field.perform(AccessibilityNodeInfo.ACTION_SET_TEXT, arguments) }
        if (refused) {
            throw Refusal("invalid element state", "Cannot type into this ${field.className}: it is not editable.")
        }
        if (text.endsWith("\\n")) {
            MainThread.perform { field.perform(AccessibilityNodeInfo.ACTION_FOCUS) }
            press(KeyEvent.KEYCODE_ENTER)
        }
        MainThread.settle()
    }
}
