package dev.backcourt.device.dex

/**
 * Which of the JDK's classes Android has too. Libraries look for the others to learn that they are on a desktop, and an
 * app that needs one crashes on a phone.
 */
internal object JdkClasses {
    private val ROOTS = listOf("java.", "javax.", "sun.", "jdk.", "org.w3c.")

    private val packages = mapOf(
        "java" to
            "io lang lang.annotation lang.constant lang.invoke lang.ref lang.reflect lang.runtime math net nio " +
            "nio.channels nio.channels.spi nio.charset nio.charset.spi nio.file nio.file.attribute nio.file.spi " +
            "security security.acl security.cert security.interfaces security.spec sql text time time.chrono " +
            "time.format time.temporal time.zone util util.concurrent util.concurrent.atomic " +
            "util.concurrent.locks util.function util.jar util.logging util.prefs util.random util.regex " +
            "util.stream util.zip",
        "javax" to
            "crypto crypto.interfaces crypto.spec microedition.khronos.egl microedition.khronos.opengles net net.ssl " +
            "security.auth security.auth.callback security.auth.login security.auth.x500 security.cert sql xml " +
            "xml.datatype xml.namespace xml.parsers xml.transform xml.transform.dom xml.transform.sax " +
            "xml.transform.stream xml.validation xml.xpath",
        "org.w3c" to "dom dom.ls dom.traversal",
        // The JVM's reflection makes classes that ask the app's loader for these.
        "jdk.internal" to "reflect",
    ).flatMapTo(HashSet()) { (root, names) -> names.split(' ').map { "$root.$it" } }

    private val alsoPresent = listOf(
        "java.awt.font.NumericShaper",
        "java.awt.font.TextAttribute",
        "java.beans.IndexedPropertyChangeEvent",
        "java.beans.PropertyChange",
        "sun.misc.Unsafe",
        "sun.nio.ch.DirectBuffer",
        // OkHttp 3 finds a socket factory's trust manager through Conscrypt's fields, or else through this class's.
        "sun.security.ssl.SSLContextImpl",
    )

    private val absent = listOf(
        "java.lang.Module",
        "java.lang.ProcessHandle",
        "java.lang.Runtime\$Version",
        "java.lang.System\$Logger",
        "java.lang.reflect.AnnotatedArrayType",
        "java.lang.reflect.AnnotatedParameterizedType",
        "java.lang.reflect.AnnotatedType",
        "java.lang.reflect.AnnotatedWildcardType",
    )

    fun isMissingOnAndroid(name: String): Boolean = when {
        ROOTS.none(name::startsWith) || alsoPresent.any(name::startsWith) -> false
        else -> name.substringBeforeLast('.') !in packages || absent.any(name::startsWith)
    }
}
