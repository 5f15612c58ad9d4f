package dev.backcourt.device.ui

import android.os.SystemClock
import android.view.InputDevice
import android.view.KeyCharacterMap
import android.view.KeyEvent
import dev.backcourt.device.call
import dev.backcourt.device.system.ActivityStack
import dev.backcourt.device.system.Windows
import dev.backcourt.device.system.unsupported

/** A key as it is pressed. */
internal data class Key(
    val code: Int,
    val metaState: Int = 0,
    val flags: Int = 0,
    val source: Int = InputDevice.SOURCE_KEYBOARD,
)

/** Sends keys to the window that has the focus. */
internal object Keyboard {
    /** On a phone these never reach the app. They open parts of the system that this device does not have. */
    private val systemKeys = mapOf(
        KeyEvent.KEYCODE_ALL_APPS to "ALL_APPS",
        KeyEvent.KEYCODE_APP_SWITCH to "APP_SWITCH",
        KeyEvent.KEYCODE_ASSIST to "ASSIST",
        KeyEvent.KEYCODE_NOTIFICATION to "NOTIFICATION",
        KeyEvent.KEYCODE_POWER to "POWER",
        KeyEvent.KEYCODE_SETTINGS to "SETTINGS",
        KeyEvent.KEYCODE_SLEEP to "SLEEP",
    )

    fun press(keyCode: Int) = press(Key(keyCode))

    fun press(key: Key, long: Boolean = false) {
        val downTime = SystemClock.uptimeMillis()
        send(KeyEvent.ACTION_DOWN, key, downTime)
        if (long) send(KeyEvent.ACTION_DOWN, key.copy(flags = key.flags or KeyEvent.FLAG_LONG_PRESS), downTime, 1)
        send(KeyEvent.ACTION_UP, key, downTime)
        MainThread.settle()
    }

    fun send(action: Int, key: Key, downTime: Long = SystemClock.uptimeMillis(), repeats: Int = 0) {
        systemKeys[key.code]?.let { unsupported("has no system screens, so it cannot press KEYCODE_$it") }
        if (key.code == KeyEvent.KEYCODE_HOME) {
            if (action == KeyEvent.ACTION_UP) ActivityStack.moveToBack()
            return
        }
        val event = KeyEvent(
            downTime, SystemClock.uptimeMillis(), action, key.code, repeats, key.metaState,
            KeyCharacterMap.VIRTUAL_KEYBOARD, 0, key.flags, key.source,
        )
        MainThread.perform { Windows.focused?.root?.call("enqueueInputEvent", event, null, 0, true) }
    }
}
