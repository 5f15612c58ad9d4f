package dev.backcourt.device.library

import dev.backcourt.device.rootCause
import java.lang.reflect.InaccessibleObjectException

/** Says in a crash's stack trace that the JDK, and not the app, may be at fault. */
internal class JdkNote private constructor(part: String) :
    Throwable(
        "On the embedded device $part the JDK's, which may be the cause. " +
            "To check, use an emulator or a phone: --device SERIAL.",
        null,
        false,
        false,
    ) {
    override fun toString() = "Note: $message"

    companion object {
        private val partsByPackage = mapOf(
            "java.util.regex." to "regular expressions are",
            "java.text." to "date and number formats are",
            "java.util.Formatter" to "String.format is",
            "java.time.format." to "java.time's formats and their locale data are",
            "java.time.zone." to "time zone data is",
            "java.net.URI" to "the parsing of URIs is",
            "java.net.URL" to "the parsing of URLs is",
            "java.nio.charset." to "character sets are",
            "java.util.zip." to "the reader of zip files is",
            "com.sun.org.apache." to "SAX, XPath and XSLT are",
            "sun.security." to "TLS and certificates are",
            "javax.crypto.JceSecurity" to "the rules for security providers are",
        )
        private val JDK_METHOD = Regex("""[ ']javax?\.[a-z.]+[A-Z][\w$]*\.[\w<>]+\(""")

        fun addTo(crash: Throwable) {
            if (crash.suppressed.none {
                    it is JdkNote
                }
            ) {
                partIn(crash.rootCause)?.let { crash.addSuppressed(JdkNote(it)) }
            }
        }

        private fun partIn(cause: Throwable): String? {
            if (cause is InaccessibleObjectException) return "the rules for reflection are"
            if (cause is NoSuchMethodError && JDK_METHOD.containsMatchIn(cause.message.orEmpty())) {
                return "Java's library is"
            }
            val inJdk = cause.stackTrace.takeWhile { it.moduleName != null }
            return partsByPackage.entries.find { (start) -> inJdk.any { it.className.startsWith(start) } }?.value
        }
    }
}
