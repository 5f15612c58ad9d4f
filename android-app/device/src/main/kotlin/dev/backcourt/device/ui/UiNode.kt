package dev.backcourt.device.ui

import android.graphics.Rect
import android.view.View
import android.view.accessibility.AccessibilityNodeInfo
import android.view.accessibility.AccessibilityNodeProvider

/** One element of the screen as it was when the tree was read: a view, or a virtual node inside one, as in Compose. */
internal class UiNode(
    /** Null for a toast, which the system draws. */
    val view: View?,
    val virtualId: Int,
    val info: AccessibilityNodeInfo,
    val index: Int,
    val parent: UiNode?,
) {
    val children = ArrayList<UiNode>()
    val bounds: Rect = Rect().also(info::getBoundsInScreen)
    val className: String = info.className?.toString() ?: View::class.java.name
    val text: String = info.text?.toString().orEmpty()
    val description: String? = info.contentDescription?.toString()
    val resourceId: String? = info.viewIdResourceName

    /** In the order of UiAutomator2's page source. */
    val attributes: Map<String, Any?> by lazy {
        val selection = info.textSelectionStart >= 0 && info.textSelectionStart != info.textSelectionEnd
        linkedMapOf(
            "index" to index,
            "package" to info.packageName,
            "class" to className,
            "text" to text,
            "content-desc" to description,
            "resource-id" to resourceId,
            "checkable" to info.isCheckable,
            "checked" to info.isChecked,
            "clickable" to info.isClickable,
            "enabled" to info.isEnabled,
            "focusable" to info.isFocusable,
            "focused" to info.isFocused,
            "long-clickable" to info.isLongClickable,
            "password" to info.isPassword,
            "scrollable" to info.isScrollable,
            "selection-start" to info.textSelectionStart.takeIf { selection },
            "selection-end" to info.textSelectionEnd.takeIf { selection },
            "selected" to info.isSelected,
            "bounds" to bounds.toShortString(),
            "displayed" to info.isVisibleToUser,
            "hint" to info.hintText,
            "error" to info.error,
        )
    }

    /** This node and all below it, in document order. */
    fun withDescendants(): List<UiNode> = ArrayList<UiNode>().also(::collect)

    private fun collect(nodes: MutableList<UiNode>) {
        nodes += this
        children.forEach { it.collect(nodes) }
    }

    fun perform(action: Int, arguments: android.os.Bundle? = null): Boolean =
        view?.accessibilityNodeProvider?.performAction(virtualId, action, arguments)
            ?: (view?.performAccessibilityAction(action, arguments) == true)

    companion object {
        const val WHOLE_VIEW = AccessibilityNodeProvider.HOST_VIEW_ID
    }
}
