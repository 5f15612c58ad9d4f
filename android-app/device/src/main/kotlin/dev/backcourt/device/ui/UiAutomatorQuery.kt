package dev.backcourt.device.ui

import dev.backcourt.device.system.Refusal

/** The `-android uiautomator` strategy: UiSelector chains, and UiScrollable chains that scroll before they select. */
internal class UiAutomatorQuery(private val source: String, private val scopeId: String?) {
    private var horizontal = false
    private var maxSwipes = 30

    fun run(): List<UiNode> =
        JavaChain.parse(source).flatMap { if (it.type == "UiSelector") select(it) else scroll(it) }

    private fun select(chain: JavaChain): List<UiNode> = UiSelector(chain).let { Elements.within(scopeId, it::findIn) }

    private fun scroll(chain: JavaChain): List<UiNode> {
        val list = chain.calls.first().argument<JavaChain>()
        for (call in chain.calls.drop(1)) {
            when (call.name) {
                "setAsHorizontalList" -> horizontal = true
                "setAsVerticalList" -> horizontal = false
                "setMaxSearchSwipes" -> maxSwipes = call.argument()
                "scrollForward", "flingForward" -> step(list, forward = true)
                "scrollBackward", "flingBackward" -> step(list, forward = false)
                "scrollToEnd", "flingToEnd" -> toEdge(list, forward = true, call.argument())
                "scrollToBeginning", "flingToBeginning" -> toEdge(list, forward = false, call.argument())
                "scrollIntoView" -> return search(list, call.argument())
                "scrollTextIntoView" -> return search(list, selector("text", call.argument()))
                "scrollDescriptionIntoView" -> return search(list, selector("description", call.argument()))
                "getChildByText" -> return search(list, selector("text", call.argument(1)))
                "getChildByDescription" -> return search(list, selector("descriptionContains", call.argument(1)))
                else -> throw Refusal("invalid selector", "The embedded device's UiScrollable has no ${call.name}.")
            }
        }
        return select(list)
    }

    /** Like UiScrollable: looks where the list is now, and then from its beginning. */
    private fun search(list: JavaChain, target: JavaChain): List<UiNode> {
        select(target).let { if (it.isNotEmpty()) return it }
        toEdge(list, forward = false, maxSwipes)
        var swipes = 0
        while (select(target).isEmpty() && swipes++ < maxSwipes && step(list, forward = true)) continue
        return select(target)
    }

    private fun toEdge(list: JavaChain, forward: Boolean, limit: Int) {
        repeat(limit) { if (!step(list, forward)) return }
    }

    /** Returns whether the list can go further. */
    private fun step(list: JavaChain, forward: Boolean): Boolean {
        val area = select(list).firstOrNull()?.bounds ?: return false
        val direction = when {
            horizontal -> if (forward) Direction.RIGHT else Direction.LEFT
            else -> if (forward) Direction.DOWN else Direction.UP
        }
        return Gestures.scroll(area, direction, SWIPE_FRACTION)
    }

    private fun selector(method: String, value: String) =
        JavaChain(listOf(JavaChain.Invocation("UiSelector", emptyList()), JavaChain.Invocation(method, listOf(value))))

    private companion object {
        const val SWIPE_FRACTION = 0.8
    }
}
