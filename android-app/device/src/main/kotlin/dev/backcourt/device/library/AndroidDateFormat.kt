package dev.backcourt.device.library

import dev.backcourt.device.library.PatternPart.Run
import java.text.DateFormatSymbols
import java.text.FieldPosition
import java.text.ParsePosition
import java.text.SimpleDateFormat
import java.util.Calendar
import java.util.Date
import java.util.Locale

/**
 * What the app gets for a `SimpleDateFormat`. Where Android's treats a field differently from the JDK's, this writes the
 * field itself, or rewrites its text before the JDK reads it.
 */
open class AndroidDateFormat(private var pattern: String, private val locale: Locale) :
    SimpleDateFormat(DatePattern.forJdk(DatePattern.split(pattern)), locale) {
    private var parts = DatePattern.split(pattern)

    constructor(pattern: String) : this(pattern, Locale.getDefault(Locale.Category.FORMAT))

    constructor() : this((DateStyles.getInstance() as SimpleDateFormat).toPattern())

    constructor(pattern: String, symbols: DateFormatSymbols) : this(pattern) {
        super.setDateFormatSymbols(symbols)
    }

    override fun toPattern() = pattern

    override fun toLocalizedPattern() = pattern

    override fun applyPattern(pattern: String) {
        val newParts = DatePattern.split(pattern)
        applyJdkPattern(newParts)
        this.pattern = pattern
        parts = newParts
    }

    override fun applyLocalizedPattern(pattern: String) = applyPattern(pattern)

    override fun format(date: Date, output: StringBuffer, position: FieldPosition): StringBuffer {
        val moment = (calendar.clone() as Calendar).apply { time = date }
        val written = parts.map { part ->
            (part as? Run)?.let { DateFields.write(it, moment, locale) }?.let(PatternPart::Text) ?: part
        }
        return (if (written == parts) this else copyFor(written)).formatByJdk(date, output, position)
    }

    override fun parse(text: String, position: ParsePosition): Date? {
        if (parts.none(DateFields::isReadDifferently)) return super.parse(text, position)
        val rewritten = StringBuilder(text)
        val jdkParts = parts.toMutableList()
        for ((index, field) in parts.withIndex()) {
            if (field !is Run || !DateFields.isReadDifferently(field)) continue
            val start = startOf(jdkParts.take(index + 1), rewritten.toString(), position.index) ?: break
            val hasFixedWidth = (parts.getOrNull(index + 1) as? Run)?.isNumber == true
            val reading = DateFields.read(field, rewritten.substring(start), hasFixedWidth, timeZone, locale)
            if (reading == null) {
                position.errorIndex = start + text.length - rewritten.length
                return null
            }
            rewritten.replace(start, start + reading.length, reading.jdkText)
            jdkParts[index] = reading.jdkField
        }
        val end = ParsePosition(position.index)
        val date = copyFor(jdkParts).parseByJdk(rewritten.toString(), end)
        val shift = text.length - rewritten.length
        if (date == null) position.errorIndex = maxOf(0, end.errorIndex + shift) else position.index = end.index + shift
        return date?.also { calendar.time = it }
    }

    /** Where the text of the last of [soFar] starts, or null if what comes before it does not fit. */
    private fun startOf(soFar: List<PatternPart>, text: String, from: Int): Int? {
        // Numbers with nothing between them are as wide as their fields.
        val abutting = soFar.takeLastWhile { it is Run && it.isNumber }.dropLast(1).filterIsInstance<Run>()
        val end = ParsePosition(from)
        copyFor(soFar.dropLast(abutting.size + 1)).apply { isLenient = true }.parseByJdk(text, end) ?: return null
        val start = end.index + abutting.sumOf { it.count }
        return (start until text.length).find { text[it] !in " \t" }
    }

    private fun copyFor(parts: List<PatternPart>) = (super.clone() as AndroidDateFormat).apply {
        applyJdkPattern(parts)
    }

    private fun applyJdkPattern(parts: List<PatternPart>) = super.applyPattern(DatePattern.forJdk(parts))

    private fun formatByJdk(date: Date, output: StringBuffer, position: FieldPosition) =
        super.format(date, output, position)

    private fun parseByJdk(text: String, position: ParsePosition): Date? = super.parse(text, position)
}
