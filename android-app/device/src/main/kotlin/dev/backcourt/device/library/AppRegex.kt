package dev.backcourt.device.library

import java.util.regex.Pattern
import java.util.regex.PatternSyntaxException

/** Brings the JDK's regular expressions near to ICU's, which Android uses: stricter about braces, and always Unicode. */
object AppRegex {
    private const val SPECIAL = "\\?*+[](){}^$.|"
    private const val ADDED_FLAGS = Pattern.UNICODE_CHARACTER_CLASS or Pattern.UNICODE_CASE

    /** A quotation, an escape, a count of repeats, the start of a class, or one character. */
    private val TOKEN = Regex("""(?s)\\Q.*?(\\E|$)|\\[pPxN]\{[^}]*}|\\.|\{\d+(,\d*)?}|\[\^?]?|.""")
    private val ALLOWS_COMMENTS = Regex("""\(\?[a-z]*x""")

    @JvmStatic @JvmOverloads
    fun compile(regex: String, flags: Int = 0): Pattern {
        require(flags and Pattern.CANON_EQ == 0) { "CANON_EQ flag isn't supported" }
        require(flags and Pattern.UNICODE_CHARACTER_CLASS == 0) { "UNICODE_CHARACTER_CLASS flag not supported" }
        if ('}' in regex && flags and (Pattern.LITERAL or Pattern.COMMENTS) == 0) refuseBareBrace(regex)
        return Pattern.compile(regex, flags or ADDED_FLAGS)
    }

    @JvmStatic
    fun flags(pattern: Pattern): Int = pattern.flags() and ADDED_FLAGS.inv()

    @JvmStatic
    fun matches(regex: String, text: CharSequence): Boolean = compile(regex).matcher(text).matches()

    @JvmStatic
    fun matches(text: String, regex: String): Boolean = compile(regex).matcher(text).matches()

    @JvmStatic
    fun replaceAll(text: String, regex: String, replacement: String?): String =
        compile(regex).matcher(text).replaceAll(replacement)

    @JvmStatic
    fun replaceFirst(text: String, regex: String, replacement: String?): String =
        compile(regex).matcher(text).replaceFirst(replacement)

    @Suppress("PLATFORM_CLASS_MAPPED_TO_KOTLIN")
    @JvmStatic
    @JvmOverloads
    fun split(text: String, regex: String, limit: Int = 0): Array<String> {
        val needsNoPattern = regex.length == 1 && regex !in SPECIAL
        return if (needsNoPattern) (text as java.lang.String).split(regex, limit) else compile(regex).split(text, limit)
    }

    private fun refuseBareBrace(regex: String) {
        if (ALLOWS_COMMENTS.containsMatchIn(regex)) return
        var openClasses = 0
        for (token in TOKEN.findAll(regex)) {
            if (token.value.startsWith('[')) openClasses++
            if (token.value == "]" && openClasses > 0) openClasses--
            if (token.value == "}" && openClasses == 0) {
                throw PatternSyntaxException("Syntax error in regexp pattern", regex, token.range.last + 1)
            }
        }
    }
}
