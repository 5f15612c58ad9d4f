package dev.backcourt.device.library

import java.io.Serializable

/** A piece of a `SimpleDateFormat` pattern: a run of one letter, or else plain text. */
internal sealed interface PatternPart : Serializable {
    data class Text(val text: String) : PatternPart

    data class Run(val letter: Char, val count: Int) : PatternPart {
        val isNumber get() = letter in "ydkHmsSDFwWhKYu" || (letter in "ML" && count <= 2)
    }
}

internal object DatePattern {
    private val PART = Regex("('')|'((?:[^']|'')*+)'|([A-Za-z])\\3*|[^A-Za-z']+")

    fun split(pattern: String): List<PatternPart> {
        require(pattern.count { it == '\'' } % 2 == 0) { "Unterminated quote" }
        return PART.findAll(pattern).map { match ->
            val (quote, quoted, letter) = match.destructured
            when {
                letter.isNotEmpty() -> PatternPart.Run(letter.single(), match.value.length)
                quote.isNotEmpty() -> PatternPart.Text("'")
                quoted.isNotEmpty() -> PatternPart.Text(quoted.replace("''", "'"))
                else -> PatternPart.Text(match.value)
            }
        }.toList()
    }

    /** Writes [parts] without the letters that only Android knows. It reads `b` and `B`, and prints nothing for them. */
    fun forJdk(parts: List<PatternPart>): String = buildString {
        val text = StringBuilder()
        fun writeText() {
            val escaped = text.toString().replace("'", "''")
            append(if (text.all { it == '\'' }) escaped else "'$escaped'")
            text.clear()
        }
        for (part in parts) {
            when (part) {
                is PatternPart.Text -> text.append(part.text)

                is PatternPart.Run -> if (part.letter !in "bB") {
                    writeText()
                    repeat(part.count) { append(if (part.letter == 'c') 'E' else part.letter) }
                }
            }
        }
        writeText()
    }
}
