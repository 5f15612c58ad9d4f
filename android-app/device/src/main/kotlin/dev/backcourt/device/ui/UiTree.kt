package dev.backcourt.device.ui

import android.view.View
import android.view.accessibility.AccessibilityNodeIdManager
import android.view.accessibility.AccessibilityNodeInfo
import android.widget.Toast
import dev.backcourt.device.field
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.setField
import dev.backcourt.device.system.Toasts
import dev.backcourt.device.system.Windows

/** Reads the screen from accessibility nodes, as UiAutomator2 does. Call it on the main thread. */
internal object UiTree {
    private const val FETCH_FLAGS = AccessibilityNodeInfo.FLAG_SERVICE_REQUESTS_INCLUDE_NOT_IMPORTANT_VIEWS or
        AccessibilityNodeInfo.FLAG_SERVICE_REQUESTS_REPORT_VIEW_IDS

    /** The window with the focus, and then the toast if one is showing. */
    fun roots(): List<UiNode> = listOfNotNull(Windows.focused?.root?.view?.let { read(it, UiNode.WHOLE_VIEW) }, toast())

    /** The node and the visible nodes below it, or null if it has left its window. */
    fun read(view: View, virtualId: Int): UiNode? {
        val attachInfo = view.viewRootImpl?.field<Any>("mAttachInfo") ?: return null
        attachInfo.setField("mAccessibilityFetchFlags", FETCH_FLAGS)
        try {
            return read(view, virtualId, 0, null)
        } finally {
            attachInfo.setField("mAccessibilityFetchFlags", 0)
        }
    }

    private fun read(view: View, virtualId: Int, index: Int, parent: UiNode?): UiNode? {
        val info = when (val provider = view.accessibilityNodeProvider) {
            null -> view.createAccessibilityNodeInfo()
            else -> provider.createAccessibilityNodeInfo(virtualId)
        }
        if (info == null || (parent != null && !info.isVisibleToUser)) return null
        val node = UiNode(view, virtualId, info, index, parent)
        for (position in 0 until info.childCount) {
            val id = info.getChildId(position)
            val viewId = AccessibilityNodeInfo.getAccessibilityViewId(id)
            val host = AccessibilityNodeIdManager.getInstance().findView(viewId) ?: continue
            read(host, AccessibilityNodeInfo.getVirtualDescendantId(id), position, node)?.let(node.children::add)
        }
        return node
    }

    private fun toast(): UiNode? = Toasts.text?.let {
        val info = AccessibilityNodeInfo().apply {
            className = Toast::class.java.name
            packageName = AppProcess.current?.packageName
            text = it
            isVisibleToUser = true
        }
        UiNode(null, UiNode.WHOLE_VIEW, info, 1, null)
    }
}
