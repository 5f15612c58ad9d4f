package dev.backcourt.device.ui

import dev.backcourt.device.system.Refusal

/** The `-android uiautomator` strategy: UiSelector chains, and UiScrollable chains that scroll before they select. */
internal class UiAutomatorQuery(private val source: String, private val scopeId: String?) {
    fun run(): List<UiNode> =
        JavaChain.parse(source).flatMap { if (it.type == "UiSelector") select(it) else scroll(it) }

    private fun select(chain: JavaChain): List<UiNode> = UiSelector(chain).let { Elements.within(scopeId, it::findIn) }

    private fun scroll(chain: JavaChain): List<UiNode> {
        val container = chain.calls.first().argument<JavaChain>()
        val list = ScrollingList { select(container).firstOrNull() }
        fun search(target: JavaChain) = list.search { select(target) }
        for (call in chain.calls.drop(1)) {
            when (call.name) {
                "setAsHorizontalList" -> list.horizontal = true
                "setAsVerticalList" -> list.horizontal = false
                "setMaxSearchSwipes" -> list.maxSwipes = call.argument()
                "scrollForward", "flingForward" -> list.step(forward = true)
                "scrollBackward", "flingBackward" -> list.step(forward = false)
                "scrollToEnd", "flingToEnd" -> list.toEdge(forward = true, call.argument())
                "scrollToBeginning", "flingToBeginning" -> list.toEdge(forward = false, call.argument())
                "scrollIntoView" -> return search(call.argument())
                "scrollTextIntoView" -> return search(selector("text", call.argument()))
                "scrollDescriptionIntoView" -> return search(selector("description", call.argument()))
                "getChildByText" -> return search(selector("text", call.argument(1)))
                "getChildByDescription" -> return search(selector("descriptionContains", call.argument(1)))
                else -> throw Refusal("invalid selector", "The embedded device's UiScrollable has no ${call.name}.")
            }
        }
        return select(container)
    }

    private fun selector(method: String, value: String) =
        JavaChain(listOf(JavaChain.Invocation("UiSelector", emptyList()), JavaChain.Invocation(method, listOf(value))))
}
