package dev.backcourt.device.shadows

import android.view.KeyCharacterMap
import android.view.KeyEvent
import dev.backcourt.device.construct
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements

/** Which key types what. Robolectric's layout types an "a" for Ctrl+A, and key 0 for a character that it lacks. */
@Implements(KeyCharacterMap::class)
class UsKeyLayout {
    companion object {
        private const val NONE = '\u0000'
        private const val SHIFTED = KeyEvent.META_SHIFT_ON or KeyEvent.META_SHIFT_LEFT_ON
        private const val COMMANDS = KeyEvent.META_CTRL_MASK or KeyEvent.META_ALT_MASK or KeyEvent.META_META_MASK

        /** What each key types: alone, and then with Shift if that differs. */
        private val keys: Map<Int, String> =
            ('a'..'z').associate { KeyEvent.KEYCODE_A + (it - 'a') to "$it${it.uppercaseChar()}" } +
                ")!@#$%^&*(".withIndex().associate { (digit, sign) -> KeyEvent.KEYCODE_0 + digit to "$digit$sign" } +
                mapOf(
                    KeyEvent.KEYCODE_SPACE to " ",
                    KeyEvent.KEYCODE_ENTER to "\n",
                    KeyEvent.KEYCODE_TAB to "\t",
                    KeyEvent.KEYCODE_COMMA to ",<",
                    KeyEvent.KEYCODE_PERIOD to ".>",
                    KeyEvent.KEYCODE_SLASH to "/?",
                    KeyEvent.KEYCODE_GRAVE to "`~",
                    KeyEvent.KEYCODE_MINUS to "-_",
                    KeyEvent.KEYCODE_EQUALS to "=+",
                    KeyEvent.KEYCODE_LEFT_BRACKET to "[{",
                    KeyEvent.KEYCODE_RIGHT_BRACKET to "]}",
                    KeyEvent.KEYCODE_BACKSLASH to "\\|",
                    KeyEvent.KEYCODE_SEMICOLON to ";:",
                    KeyEvent.KEYCODE_APOSTROPHE to "'\"",
                    KeyEvent.KEYCODE_AT to "@",
                    KeyEvent.KEYCODE_STAR to "*",
                    KeyEvent.KEYCODE_POUND to "#",
                    KeyEvent.KEYCODE_PLUS to "+",
                    KeyEvent.KEYCODE_NUMPAD_ADD to "+",
                    KeyEvent.KEYCODE_NUMPAD_SUBTRACT to "-",
                    KeyEvent.KEYCODE_NUMPAD_MULTIPLY to "*",
                    KeyEvent.KEYCODE_NUMPAD_DIVIDE to "/",
                    KeyEvent.KEYCODE_NUMPAD_COMMA to ",",
                    KeyEvent.KEYCODE_NUMPAD_ENTER to "\n",
                )

        @JvmStatic @Implementation
        fun load(device: Int) = construct(KeyCharacterMap::class.java.name, 0L) as KeyCharacterMap

        @JvmStatic @Implementation
        fun nativeGetKeyboardType(map: Long): Int = KeyCharacterMap.FULL

        @JvmStatic @Implementation
        fun nativeGetCharacter(map: Long, key: Int, metaState: Int): Char {
            val characters = keys[key]?.takeIf { metaState and COMMANDS == 0 } ?: return NONE
            val capsLocked = metaState and KeyEvent.META_CAPS_LOCK_ON != 0 && characters.first().isLetter()
            return if (capsLocked ||
                metaState and KeyEvent.META_SHIFT_MASK != 0
            ) {
                characters.last()
            } else {
                characters.first()
            }
        }

        @JvmStatic @Implementation
        fun nativeGetMatch(map: Long, key: Int, wanted: CharArray, metaState: Int): Char =
            (nativeGetCharacter(map, key, metaState) + keys[key].orEmpty()).find { it in wanted } ?: NONE

        @JvmStatic @Implementation
        fun nativeGetDisplayLabel(map: Long, key: Int): Char = nativeGetCharacter(map, key, 0).uppercaseChar()

        @JvmStatic @Implementation
        fun nativeGetNumber(map: Long, key: Int): Char = keys[key]?.find { it in "0123456789()#*-+,.':;/" } ?: NONE

        @JvmStatic @Implementation
        fun nativeGetEvents(map: Long, text: CharArray): Array<KeyEvent>? = text.flatMap { character ->
            val (key, characters) = keys.entries.find { character in it.value } ?: return null
            val metaState = if (character == characters.first()) 0 else SHIFTED
            listOf(KeyEvent.ACTION_DOWN, KeyEvent.ACTION_UP).map {
                KeyEvent(0, 0, it, key, 0, metaState, KeyCharacterMap.VIRTUAL_KEYBOARD, 0)
            }
        }.toTypedArray()
    }
}
