package dev.backcourt.device.library

import android.icu.text.TimeZoneNames
import android.icu.text.TimeZoneNames.NameType
import android.icu.util.ULocale
import com.android.icu.text.ExtendedTimeZoneNames
import dev.backcourt.device.library.PatternPart.Run
import dev.backcourt.device.process.OwnTime
import java.text.DecimalFormatSymbols
import java.util.Calendar
import java.util.Locale
import java.util.TimeZone
import kotlin.math.abs
import android.icu.util.TimeZone as IcuZone

/** The fields of a date pattern that Android writes or reads in its own way. Zone names come from Android's ICU. */
internal object DateFields {
    private const val MS_PER_MINUTE = 60_000
    private const val MILLI_DIGITS = 3
    private const val SHORT = 3
    private const val FULL = 4
    private const val NARROW = 5
    private val OFFSET = Regex("(?i)(?:GMT)?([+-])(\\d\\d?+):?(\\d\\d)")
    private val UNIVERSAL = Regex("(?i)UTC|GMT(?![+-])")

    /** The first [length] characters of a text, put as the JDK reads them. */
    class Reading(val length: Int, val jdkText: String, val jdkField: Run)

    /** Returns null where the JDK writes the same. */
    fun write(field: Run, moment: Calendar, locale: Locale): String? {
        val (letter, count) = field
        return when {
            letter == 'S' && count != MILLI_DIGITS -> fraction(moment[Calendar.MILLISECOND], count, locale)
            letter == 'Z' && count >= FULL -> (if (count == FULL) "GMT" else "") + offset(offsetOf(moment), ":")
            letter == 'z' -> zoneName(moment, count >= FULL, locale) ?: ("GMT" + offset(offsetOf(moment), ":"))
            letter in "ML" && count > NARROW -> "${moment[Calendar.MONTH] + 1}".padStart(count, '0')
            letter in "ML" && count >= SHORT -> name(field, Calendar.MONTH, moment, locale)
            letter in "Ec" -> name(field, Calendar.DAY_OF_WEEK, moment, locale)
            else -> null
        }
    }

    fun isReadDifferently(part: PatternPart) = part is Run && (part.letter in "SzZ" || part == Run('X', 2))

    /** Returns null if Android would not read the start of [text] as this field. */
    fun read(field: Run, text: String, hasFixedWidth: Boolean, zone: TimeZone, locale: Locale): Reading? {
        if (field.letter == 'S') {
            val digits = (if (hasFixedWidth) text.take(field.count) else text).takeWhile(Char::isDigit)
            val millis = digits.padEnd(MILLI_DIGITS, '0').take(MILLI_DIGITS)
            return Reading(digits.length, millis, Run('S', MILLI_DIGITS)).takeIf { digits.isNotEmpty() }
        }
        if (field.letter == 'X' && text.first() !in "+-") return Reading(0, "", field)
        OFFSET.matchAt(text, 0)?.let {
            val (sign, hours, minutes) = it.destructured
            return Reading(it.value.length, sign + hours.padStart(2, '0') + minutes, field)
        }
        UNIVERSAL.matchAt(text, 0)?.let { return Reading(it.value.length, "+0000", field) }
        val match = OwnTime.excuse {
            ExtendedTimeZoneNames.getInstance(ULocale.forLocale(locale)).matchName(text, 0, canonical(zone))
        } ?: return null
        val named = TimeZone.getTimeZone(match.tzId)
        return Reading(match.matchLength, offset(named.rawOffset + if (match.isDst) named.dstSavings else 0, ""), field)
    }

    /** To Android `S` is a fraction of a second, and to the JDK a count of milliseconds. */
    private fun fraction(millis: Int, count: Int, locale: Locale): String {
        val zero = DecimalFormatSymbols.getInstance(locale).zeroDigit
        val digits = "$millis".padStart(MILLI_DIGITS, '0').padEnd(count, '0').take(count)
        return digits.map { zero + it.digitToInt() }.joinToString("")
    }

    /** The JDK has no narrow names, and no `c`. */
    private fun name(field: Run, unit: Int, moment: Calendar, locale: Locale): String? {
        val standsAlone = field.letter in "Lc"
        val style = when (field.count) {
            NARROW -> if (standsAlone) Calendar.NARROW_STANDALONE else Calendar.NARROW_FORMAT
            FULL -> if (standsAlone) Calendar.LONG_STANDALONE else Calendar.LONG_FORMAT
            else -> if (standsAlone) Calendar.SHORT_STANDALONE else Calendar.SHORT_FORMAT
        }
        // The app may have set names of its own, which only the JDK's formatter knows.
        val isUsual = field.count <= FULL && field.letter in "ME"
        return if (isUsual) null else moment.getDisplayName(unit, style, locale)
    }

    private fun zoneName(moment: Calendar, isLong: Boolean, locale: Locale): String? {
        // HTTP dates are written so, and need not wait for ICU to load.
        if (!isLong && locale.language == "en" && UNIVERSAL.matches(moment.timeZone.id)) return moment.timeZone.id
        val type = if (moment[Calendar.DST_OFFSET] == 0) {
            if (isLong) NameType.LONG_STANDARD else NameType.SHORT_STANDARD
        } else {
            if (isLong) NameType.LONG_DAYLIGHT else NameType.SHORT_DAYLIGHT
        }
        return OwnTime.excuse {
            TimeZoneNames.getInstance(locale).getDisplayName(canonical(moment.timeZone), type, moment.timeInMillis)
        }
    }

    private fun canonical(zone: TimeZone): String? = IcuZone.getCanonicalID(zone.id)

    private fun offsetOf(moment: Calendar) = moment[Calendar.ZONE_OFFSET] + moment[Calendar.DST_OFFSET]

    private fun offset(millis: Int, separator: String): String {
        val minutes = abs(millis) / MS_PER_MINUTE
        return "%s%02d%s%02d".format(Locale.ROOT, if (millis < 0) "-" else "+", minutes / 60, separator, minutes % 60)
    }
}
