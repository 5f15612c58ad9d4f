package dev.backcourt.device.ui

import dev.backcourt.device.system.Refusal

/**
 * The dialog in front, if UiAutomator2 would take it for an alert. It goes by resource ids, so it misses a dialog with
 * no title and any dialog of Compose's. Finding more here would pass a spec that fails on a phone.
 */
internal class Alert {
    private val nodes = Elements.all()
    private val asksPermission = nodes.any { it.hasId(PERMISSION_MESSAGE) }
    private val buttons = nodes.filter { it.hasId(if (asksPermission) PERMISSION_BUTTON else BUTTON) }
        .sortedBy { it.resourceId }

    init {
        if (!asksPermission && nodes.none { it.hasId(TITLE) }) {
            throw Refusal(
                "no such alert",
                "No alert is open. As in UiAutomator2, that is a permission request, or an AlertDialog with a " +
                    "title or a view of its own. For any other dialog, such as Compose's, click its button.",
            )
        }
    }

    val text: String
        get() = nodes.filter { it.resourceId != null && it !in buttons && it.text.isNotBlank() }
            .joinToString("\n") { it.text }

    // By id, the positive button comes before the negative and the neutral, and "allow" before "deny".

    fun accept(label: String?) = press(label, buttons.firstOrNull())

    fun dismiss(label: String?) = press(label, buttons.getOrNull(1) ?: buttons.firstOrNull())

    private fun press(label: String?, usual: UiNode?) {
        val button = (if (label == null) usual else buttons.find { it.text == label }) ?: throw Refusal(
            "invalid element state",
            if (buttons.isEmpty()) {
                "The alert has only buttons of its own, which UiAutomator2 does not look for. Click one."
            } else {
                "The alert has no button \"$label\". It has: ${buttons.map { it.text }}."
            },
        )
        Gestures.tap(Gestures.centreOf(button.bounds))
    }

    private fun UiNode.hasId(pattern: Regex) = pattern.matches(resourceId.orEmpty())

    private companion object {
        val TITLE = Regex(".+:id/(alertTitle|custom)")
        val BUTTON = Regex("android:id/button\\d+")
        val PERMISSION_MESSAGE = Regex(".+:id/permission_message")
        val PERMISSION_BUTTON = Regex(".+:id/permission_\\w+_button")
    }
}
