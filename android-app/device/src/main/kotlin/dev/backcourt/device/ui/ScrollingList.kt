package dev.backcourt.device.ui

/** What UiScrollable does to a list. [locate] finds the list anew before each step. */
internal class ScrollingList(private val locate: () -> UiNode?) {
    var horizontal = false
    var maxSwipes = 30

    /** Looks where the list is now, and then from its beginning. */
    fun search(find: () -> List<UiNode>): List<UiNode> {
        find().let { if (it.isNotEmpty()) return it }
        toEdge(forward = false, maxSwipes)
        var swipes = 0
        while (find().isEmpty() && swipes++ < maxSwipes && step(forward = true)) continue
        return find()
    }

    fun toEdge(forward: Boolean, limit: Int) {
        repeat(limit) { if (!step(forward)) return }
    }

    /** Returns whether the list can go further. */
    fun step(forward: Boolean): Boolean {
        val area = locate()?.bounds ?: return false
        val direction = when {
            horizontal -> if (forward) Direction.RIGHT else Direction.LEFT
            else -> if (forward) Direction.DOWN else Direction.UP
        }
        return Gestures.scroll(area, direction, SWIPE_FRACTION)
    }

    private companion object {
        const val SWIPE_FRACTION = 0.8
    }
}
