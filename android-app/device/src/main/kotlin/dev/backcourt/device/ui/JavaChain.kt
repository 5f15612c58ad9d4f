package dev.backcourt.device.ui

import dev.backcourt.device.system.Refusal

/** A Java expression such as `new UiSelector().text("Go").index(1)`. The first call is the constructor's. */
internal class JavaChain(val calls: List<Invocation>) {
    /** Each argument is a String, an Int, a Boolean or a [JavaChain]. */
    class Invocation(val name: String, val arguments: List<Any>) {
        inline fun <reified T> argument(position: Int = 0): T = arguments.getOrNull(position) as? T
            ?: throw Refusal("invalid selector", "Argument ${position + 1} of $name is missing or of the wrong type.")
    }

    val type get() = calls.first().name

    companion object {
        /** Reads statements separated by semicolons. */
        fun parse(source: String): List<JavaChain> = Parser(source).statements()
    }

    private class Parser(private val source: String) {
        private var position = 0

        fun statements(): List<JavaChain> = buildList {
            do add(chain()) while (take(SEMICOLON) != null && source.drop(position).isNotBlank())
            if (source.drop(position).isNotBlank()) fail("a dot or the end")
        }

        private fun chain(): JavaChain {
            val constructor = take(CONSTRUCTOR)?.let { call(it) }
            // UiAutomator2 lets `new UiSelector()` be left out.
            val calls = mutableListOf(constructor ?: Invocation("UiSelector", emptyList()))
            if (constructor == null) calls += call(take(FIRST_METHOD) ?: fail("new UiSelector()"))
            while (true) calls += call(take(METHOD) ?: return JavaChain(calls))
        }

        private fun call(name: String): Invocation {
            if (take(CLOSE) != null) return Invocation(name, emptyList())
            val arguments = mutableListOf(argument())
            while (take(COMMA) != null) arguments += argument()
            take(CLOSE) ?: fail("a closing bracket")
            return Invocation(name, arguments)
        }

        private fun argument(): Any = take(STRING)?.replace(ESCAPE, ::unescape)
            ?: take(NUMBER)?.toInt()
            ?: take(BOOLEAN)?.toBoolean()
            ?: take(CLASS_LITERAL)
            ?: chain()

        /** Other escapes are kept whole, since people write patterns such as `"\d+"`. */
        private fun unescape(escape: MatchResult) = when (val character = escape.groupValues[1]) {
            "n" -> "\n"
            "\"", "\\" -> character
            else -> escape.value
        }

        private fun take(token: Regex): String? {
            while (source.getOrNull(position)?.isWhitespace() == true) position++
            val match = token.matchAt(source, position) ?: return null
            position = match.range.last + 1
            return match.groupValues.last()
        }

        private fun fail(expected: String): Nothing =
            throw Refusal("invalid selector", "Expected $expected at character ${position + 1} of: $source")

        private companion object {
            val CONSTRUCTOR = Regex("(?:new\\s+)?(UiSelector|UiScrollable)\\s*\\(")
            val FIRST_METHOD = Regex("\\.?\\s*(\\w+)\\s*\\(")
            val METHOD = Regex("\\.\\s*(\\w+)\\s*\\(")
            val STRING = Regex("\"((?:[^\"\\\\]++|\\\\.)*+)\"")
            val ESCAPE = Regex("\\\\(.)")
            val NUMBER = Regex("-?\\d{1,9}")
            val BOOLEAN = Regex("true\\b|false\\b")
            val CLASS_LITERAL = Regex("([\\w.]+)\\.class\\b")
            val CLOSE = Regex("\\)")
            val COMMA = Regex(",")
            val SEMICOLON = Regex(";")
        }
    }
}
