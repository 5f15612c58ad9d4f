package dev.backcourt.device.ui

import dev.backcourt.device.rootCause
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.Refusal
import org.w3c.dom.Element
import org.w3c.dom.Node
import org.w3c.dom.NodeList
import javax.xml.parsers.DocumentBuilderFactory
import javax.xml.xpath.XPathConstants
import javax.xml.xpath.XPathExpressionException
import javax.xml.xpath.XPathFactory

/** The tree as UiAutomator2's XML, to print or to search by XPath. */
internal class PageSource(private val roots: List<UiNode>) {
    private val hierarchy = mapOf(
        "index" to 0,
        "class" to "hierarchy",
        "rotation" to Display.rotation,
        "width" to Display.width,
        "height" to Display.height,
    )

    fun xml(): String = buildString {
        append("<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>\n")
        print("hierarchy", hierarchy, roots, "")
    }

    /** An expression that starts with a dot is relative to [scope], which must be one of the roots or below one. */
    fun select(expression: String, scope: UiNode?): List<UiNode> {
        val document = DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument()
        val nodes = HashMap<Node, UiNode>()

        fun add(parent: Node, tag: String, attributes: Map<String, Any?>, children: List<UiNode>): Element =
            document.createElement(tag).also { element ->
                attributes.forEach { (name, value) -> value?.let { element.setAttribute(name, "$it") } }
                parent.appendChild(element)
                children.forEach { nodes[add(element, tagOf(it), it.attributes, it.children)] = it }
            }
        add(document, "hierarchy", hierarchy, roots)
        val context = nodes.entries.find { it.value === scope }?.key ?: document
        val found = try {
            XPathFactory.newInstance().newXPath().evaluate(expression, context, XPathConstants.NODESET) as NodeList
        } catch (failure: XPathExpressionException) {
            val problem = "$expression is not an XPath 1.0 expression that selects elements"
            throw Refusal("invalid selector", "$problem: ${failure.rootCause.message}")
        }
        return (0 until found.length).mapNotNull { nodes[found.item(it)] }
    }

    private fun StringBuilder.print(tag: String, values: Map<String, Any?>, children: List<UiNode>, indent: String) {
        append("$indent<$tag")
        values.forEach { (name, value) -> value?.let { append(" $name=\"${escape("$it")}\"") } }
        append(if (children.isEmpty()) " />\n" else ">\n")
        children.forEach { print(tagOf(it), it.attributes, it.children, "$indent  ") }
        if (children.isNotEmpty()) append("$indent</$tag>\n")
    }

    private fun tagOf(node: UiNode) = node.className.replace(NOT_IN_A_NAME, ".").trim('.').let {
        if (it.firstOrNull()?.isLetter() == true) it else "android.view.View"
    }

    private fun escape(text: String) = text.replace(NEEDS_ESCAPING) {
        when (val character = it.value.single()) {
            '&' -> "&amp;"
            '<' -> "&lt;"
            '>' -> "&gt;"
            '"' -> "&quot;"
            '\n', '\r', '\t' -> "&#${character.code};"
            else -> "?"
        }
    }

    private companion object {
        val NOT_IN_A_NAME = Regex("[^A-Za-z0-9_.-]+")
        val NEEDS_ESCAPING = Regex("[&<>\"\\x00-\\x1f\\ufffe\\uffff]")
    }
}
