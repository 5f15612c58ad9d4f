package dev.backcourt.device.ui

import android.os.Bundle
import android.view.KeyEvent
import android.view.accessibility.AccessibilityNodeInfo
import android.view.accessibility.AccessibilityNodeInfo.AccessibilityAction.ACTION_SET_PROGRESS
import android.view.inputmethod.EditorInfo
import android.view.inputmethod.InputConnection
import android.widget.TextView
import dev.backcourt.device.system.Refusal
import dev.backcourt.device.system.Windows
import dev.backcourt.device.system.invalidArgument

/** Fills in fields: through accessibility as UiAutomator2's server does, or as Appium's input methods do. */
internal object Fields {
    /** A slider's value is its position. */
    fun valueOf(field: UiNode): String = field.info.rangeInfo?.current?.toString() ?: field.text

    /**
     * The text is set in one step, so a newline in it presses nothing. A final `\n` written as two characters presses
     * Enter, and UiAutomator2 leaves those two in the field.
     */
    fun setValue(field: UiNode, text: String, replace: Boolean) {
        if (ACTION_SET_PROGRESS in field.info.actionList) return setProgress(field, text)
        val kept = when {
            replace || field.info.isShowingHintText -> ""

            // A password's node holds only dots.
            else -> (field.view as? TextView)?.text?.toString() ?: field.text
        }
        val arguments = Bundle()
        arguments.putCharSequence(AccessibilityNodeInfo.ACTION_ARGUMENT_SET_TEXT_CHARSEQUENCE, kept + text)
        change(field, AccessibilityNodeInfo.ACTION_SET_TEXT, arguments)
        if (text.endsWith("\\n")) {
            MainThread.perform { field.perform(AccessibilityNodeInfo.ACTION_FOCUS) }
            MainThread.settle()
            Keyboard.press(KeyEvent.KEYCODE_ENTER)
        }
    }

    /** Puts the text where the cursor is. */
    fun type(text: String) = asInputMethod { it.commitText(text, 1) }

    fun performEditorAction(action: Int) = asInputMethod { it.performEditorAction(action) }

    private fun setProgress(slider: UiNode, text: String) {
        val wanted = text.toFloatOrNull() ?: invalidArgument("A ${slider.className} takes a number, not \"$text\".")
        val value = slider.info.rangeInfo?.run { wanted.coerceIn(min, max) } ?: wanted
        if (value == slider.info.rangeInfo?.current) return
        val arguments = Bundle().apply { putFloat(AccessibilityNodeInfo.ACTION_ARGUMENT_PROGRESS_VALUE, value) }
        change(slider, ACTION_SET_PROGRESS.id, arguments)
    }

    private fun change(field: UiNode, action: Int, arguments: Bundle) {
        var refused = false
        MainThread.perform { refused = !field.perform(action, arguments) }
        if (refused) {
            throw Refusal("invalid element state", "Cannot type into this ${field.className}: it is not editable.")
        }
        MainThread.settle()
    }

    /** The connection is left open, since Compose ends a field's editing when its last connection closes. */
    private fun asInputMethod(edit: (InputConnection) -> Unit) {
        var connected = false
        MainThread.perform {
            val connection = Windows.focused?.root?.view?.findFocus()?.onCreateInputConnection(EditorInfo())
            connected = connection != null
            connection?.let(edit)
        }
        // Not "no such element", which WebdriverIO returns as a value.
        if (!connected) throw Refusal("invalid element state", "No text field has the focus. Click one first.")
        MainThread.settle()
    }
}
