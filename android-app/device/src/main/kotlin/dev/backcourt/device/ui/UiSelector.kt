package dev.backcourt.device.ui

import dev.backcourt.device.system.Refusal
import java.util.regex.PatternSyntaxException

/** The nodes that a `new UiSelector()...` chain means. */
internal class UiSelector(chain: JavaChain) {
    private val conditions = ArrayList<(UiNode) -> Boolean>()
    private var instance: Int? = null
    private var child: UiSelector? = null
    private var sibling: UiSelector? = null

    init {
        for (call in chain.calls.drop(1)) {
            when (call.name) {
                "instance" -> instance = call.argument<Int>()
                "childSelector" -> child = UiSelector(call.argument())
                "fromParent" -> sibling = UiSelector(call.argument())
                "index" -> call.argument<Int>().let { index -> conditions += { it.index == index } }
                in FLAGS -> conditions += flagCondition(call)
                else -> conditions += textCondition(call)
            }
        }
    }

    fun findIn(roots: List<UiNode>): List<UiNode> {
        val matches = roots.flatMap(UiNode::withDescendants).filter { node -> conditions.all { it(node) } }
        val chosen = instance?.let { listOfNotNull(matches.getOrNull(it)) } ?: matches
        val related = child?.findIn(chosen.flatMap { it.children })
            ?: sibling?.findIn(chosen.flatMap { it.parent?.children.orEmpty() })
        return (related ?: chosen).distinct()
    }

    private fun flagCondition(call: JavaChain.Invocation): (UiNode) -> Boolean {
        val wanted = call.arguments.isEmpty() || call.argument()
        val attribute = if (call.name == "longClickable") "long-clickable" else call.name
        return { it.attributes[attribute] == wanted }
    }

    /** As in UiAutomator, `Contains` and `StartsWith` ignore case. */
    private fun textCondition(call: JavaChain.Invocation): (UiNode) -> Boolean {
        val property = TEXTS.keys.find(call.name::startsWith) ?: unknown(call)
        val test: (String) -> Boolean = when (call.name.removePrefix(property)) {
            "" -> call.argument<String>()::equals
            "Contains" -> call.argument<String>().let { part -> { it.contains(part, ignoreCase = true) } }
            "StartsWith" -> call.argument<String>().let { start -> { it.startsWith(start, ignoreCase = true) } }
            "Matches" -> pattern(call.argument())::matches
            else -> unknown(call)
        }
        return { node -> node.attributes[TEXTS[property]]?.let { test("$it") } == true }
    }

    private fun pattern(source: String) = try {
        Regex(source, RegexOption.DOT_MATCHES_ALL)
    } catch (failure: PatternSyntaxException) {
        throw Refusal("invalid selector", "$source is not a regular expression: ${failure.description}")
    }

    private fun unknown(call: JavaChain.Invocation): Nothing =
        throw Refusal("invalid selector", "UiSelector has no method ${call.name}.")

    private companion object {
        val FLAGS = "checkable checked clickable enabled focusable focused longClickable scrollable selected".split(' ')
        val TEXTS = mapOf(
            "text" to "text",
            "description" to "content-desc",
            "resourceId" to "resource-id",
            "className" to "class",
            "packageName" to "package",
        )
    }
}
