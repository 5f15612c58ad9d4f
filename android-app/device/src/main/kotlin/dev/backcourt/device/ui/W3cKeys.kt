package dev.backcourt.device.ui

import android.view.KeyCharacterMap
import android.view.KeyEvent
import dev.backcourt.device.system.invalidArgument

/** The keys of one W3C action chain. As in UiAutomator2, a modifier sends no event, and lasts only for the chain. */
internal class W3cKeys {
    private var metaState = 0

    /** Looks the key up at once, so that a chain with a wrong key plays nothing. */
    fun prepare(action: Int, value: String): () -> Unit {
        val character = value.firstOrNull() ?: invalidArgument("A key action needs a value.")
        modifiers[character]?.let { modifier ->
            return {
                metaState =
                    if (action == KeyEvent.ACTION_DOWN) metaState or modifier else metaState and modifier.inv()
            }
        }
        val keys = named[character]?.let { listOf(Key(it)) } ?: keysThatType(value, action)
        return {
            // A wait before a key comes up could make a long press of it.
            if (action == KeyEvent.ACTION_DOWN) MainThread.awaitFrames()
            keys.forEach { Keyboard.send(action, it.copy(metaState = it.metaState or metaState)) }
        }
    }

    private fun keysThatType(value: String, action: Int): List<Key> {
        val events = KeyCharacterMap.load(KeyCharacterMap.VIRTUAL_KEYBOARD).getEvents(value.toCharArray())
            ?: invalidArgument("No key of a US keyboard types \"$value\". Use setValue or mobile: type.")
        return events.filter { it.action == action }.map { Key(it.keyCode, it.metaState) }
    }

    private companion object {
        val modifiers = mapOf(
            '\uE008' to KeyEvent.META_SHIFT_ON,
            '\uE009' to KeyEvent.META_CTRL_ON,
            '\uE00A' to KeyEvent.META_ALT_ON,
            '\uE03D' to KeyEvent.META_META_ON,
        )

        val named = mapOf(
            '\uE000' to KeyEvent.KEYCODE_UNKNOWN,
            '\uE001' to KeyEvent.KEYCODE_BREAK,
            '\uE002' to KeyEvent.KEYCODE_HELP,
            '\uE003' to KeyEvent.KEYCODE_DEL,
            '\uE004' to KeyEvent.KEYCODE_TAB,
            '\uE005' to KeyEvent.KEYCODE_CLEAR,
            '\uE006' to KeyEvent.KEYCODE_ENTER,
            '\uE007' to KeyEvent.KEYCODE_ENTER,
            '\uE00B' to KeyEvent.KEYCODE_MEDIA_PAUSE,
            '\uE00C' to KeyEvent.KEYCODE_ESCAPE,
            '\uE00D' to KeyEvent.KEYCODE_SPACE,
            '\uE00E' to KeyEvent.KEYCODE_PAGE_UP,
            '\uE00F' to KeyEvent.KEYCODE_PAGE_DOWN,
            '\uE010' to KeyEvent.KEYCODE_MOVE_END,
            // The phone's Home button, and not the start of the line.
            '\uE011' to KeyEvent.KEYCODE_HOME,
            '\uE012' to KeyEvent.KEYCODE_DPAD_LEFT,
            '\uE013' to KeyEvent.KEYCODE_DPAD_UP,
            '\uE014' to KeyEvent.KEYCODE_DPAD_RIGHT,
            '\uE015' to KeyEvent.KEYCODE_DPAD_DOWN,
            '\uE016' to KeyEvent.KEYCODE_INSERT,
            '\uE017' to KeyEvent.KEYCODE_FORWARD_DEL,
            '\uE018' to KeyEvent.KEYCODE_SEMICOLON,
            '\uE019' to KeyEvent.KEYCODE_EQUALS,
            '\uE024' to KeyEvent.KEYCODE_NUMPAD_MULTIPLY,
            '\uE025' to KeyEvent.KEYCODE_NUMPAD_ADD,
            '\uE026' to KeyEvent.KEYCODE_NUMPAD_COMMA,
            '\uE027' to KeyEvent.KEYCODE_NUMPAD_SUBTRACT,
            '\uE028' to KeyEvent.KEYCODE_NUMPAD_DOT,
            '\uE029' to KeyEvent.KEYCODE_NUMPAD_DIVIDE,
            '\uE040' to KeyEvent.KEYCODE_ZENKAKU_HANKAKU,
        ) + ('\uE01A'..'\uE023').zip(KeyEvent.KEYCODE_NUMPAD_0..KeyEvent.KEYCODE_NUMPAD_9) +
            ('\uE031'..'\uE03C').zip(KeyEvent.KEYCODE_F1..KeyEvent.KEYCODE_F12)
    }
}
