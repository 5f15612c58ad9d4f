package dev.backcourt.device.library

import java.text.DateFormat
import java.text.SimpleDateFormat
import java.util.Locale

/** `DateFormat`'s ready-made formats. Android joins a date and a time with a space, where the JDK has a comma or a word. */
object DateStyles {
    private val usual get() = Locale.getDefault(Locale.Category.FORMAT)

    @JvmStatic
    fun getInstance(): DateFormat = getDateTimeInstance(DateFormat.SHORT, DateFormat.SHORT)

    @JvmStatic @JvmOverloads
    fun getDateInstance(style: Int = DateFormat.DEFAULT, locale: Locale = usual): DateFormat =
        joined(locale, DateFormat.getDateInstance(style, locale))

    @JvmStatic @JvmOverloads
    fun getTimeInstance(style: Int = DateFormat.DEFAULT, locale: Locale = usual): DateFormat =
        joined(locale, DateFormat.getTimeInstance(style, locale))

    @JvmStatic @JvmOverloads
    fun getDateTimeInstance(
        dateStyle: Int = DateFormat.DEFAULT,
        timeStyle: Int = DateFormat.DEFAULT,
        locale: Locale = usual,
    ): DateFormat =
        joined(locale, DateFormat.getDateInstance(dateStyle, locale), DateFormat.getTimeInstance(timeStyle, locale))

    private fun joined(locale: Locale, vararg formats: DateFormat): DateFormat {
        val pattern = formats.joinToString(" ") { (it as SimpleDateFormat).toPattern() }
        // From JDK 20 there is a narrow space before AM and PM. Android keeps the plain one for US English.
        val isUsEnglish = locale.language == "en" && locale.country in listOf("", "US")
        return AndroidDateFormat(if (isUsEnglish) pattern.replace('\u202f', ' ') else pattern, locale)
    }
}
