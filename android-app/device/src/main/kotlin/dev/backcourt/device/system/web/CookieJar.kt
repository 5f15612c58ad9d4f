package dev.backcourt.device.system.web

import android.net.ParseException
import android.net.WebAddress
import android.util.AtomicFile
import com.android.okhttp.internal.http.HttpDate
import org.json.JSONArray
import org.json.JSONObject
import java.io.File

/**
 * Keeps cookies by the rules of RFC 6265, in a file among the app's data. The JDK's jar follows RFC 2965, and
 * Robolectric's knows neither domains nor paths.
 */
internal class CookieJar(path: File) {
    /** [domain] begins with a dot if the cookie is for its subdomains too. */
    class Cookie(val pair: String, val domain: String, val path: String, val secure: Boolean, val expiresAtMs: Long?) {
        val key = Triple(pair.substringBefore('=', ""), domain, path)
        val expired get() = expiresAtMs != null && expiresAtMs <= System.currentTimeMillis()

        fun fitsHost(host: String) = host == domain || (domain.startsWith('.') && ".$host".endsWith(domain))

        fun fitsPath(wanted: String) = wanted == path || wanted.startsWith(path.removeSuffix("/") + "/")
    }

    private class Place(val host: String, val path: String, val secure: Boolean)

    private val file = AtomicFile(path)
    private val cookies = if (file.exists()) load() else mutableListOf()

    /** Takes the value of a Set-Cookie header, and returns whether [url] may set it. */
    @Synchronized
    fun add(url: String, header: String): Boolean {
        val place = placeOf(url) ?: return false
        val cookie = parse(header, place)
        if (!cookie.fitsHost(place.host.removePrefix("."))) return false
        val old = cookies.indexOfFirst { it.key == cookie.key }
        if (old >= 0) cookies[old] = cookie else cookies += cookie
        save()
        return true
    }

    @Synchronized
    fun headerFor(url: String): String? {
        val place = placeOf(url) ?: return null
        return cookies.filter { it.fitsHost(place.host.removePrefix(".")) && it.fitsPath(place.path) }
            .filter { !it.expired && (place.secure || !it.secure) }
            .sortedByDescending { it.path.length }
            .joinToString("; ") { it.pair }
            .ifEmpty { null }
    }

    @Synchronized
    fun isEmpty() = cookies.all { it.expired }

    /** Returns whether there was any to remove. */
    @Synchronized
    fun remove(which: (Cookie) -> Boolean): Boolean = cookies.removeAll { !it.expired && which(it) }.also { save() }

    private fun parse(header: String, place: Place): Cookie {
        val parts = header.split(';').map { part -> part.split('=', limit = 2).map(String::trim) }
        val attributes = parts.drop(1).associate { it.first().lowercase() to it.getOrElse(1) { "" } }
        val lifeMs = attributes["max-age"]?.toLongOrNull()?.coerceIn(0, LONGEST_LIFE_SECONDS)?.times(1000)
        return Cookie(
            pair = parts.first().joinToString("="),
            domain =
            attributes["domain"]?.ifEmpty { null }?.let { ".${it.removePrefix(".").lowercase()}" } ?: place.host,
            path =
            attributes["path"]?.takeIf {
                it.startsWith('/')
            } ?: place.path.substringBeforeLast('/').ifEmpty { "/" },
            secure = "secure" in attributes,
            expiresAtMs = lifeMs?.plus(System.currentTimeMillis()) ?: attributes["expires"]?.let(HttpDate::parse)?.time,
        )
    }

    /** Like WebView, this takes a bare host, with or without a leading dot. */
    private fun placeOf(url: String): Place? = try {
        val dot = if (url.substringAfter("://").startsWith('.')) "." else ""
        with(WebAddress(url.replaceFirst(dot, ""))) {
            Place(dot + host.lowercase(), path.substringBefore('?').substringBefore('#'), scheme == "https")
        }
    } catch (_: ParseException) {
        null
    }

    private fun load(): MutableList<Cookie> {
        val saved = JSONArray(file.readFully().decodeToString())
        return MutableList(saved.length()) {
            with(saved.getJSONObject(it)) {
                val expiresAtMs = if (has("expiresAtMs")) getLong("expiresAtMs") else null
                Cookie(getString("pair"), getString("domain"), getString("path"), getBoolean("secure"), expiresAtMs)
            }
        }
    }

    private fun save() {
        cookies.removeAll { it.expired }
        val saved = cookies.map {
            JSONObject(mapOf("pair" to it.pair, "domain" to it.domain, "path" to it.path, "secure" to it.secure))
                .putOpt("expiresAtMs", it.expiresAtMs)
        }
        file.baseFile.parentFile.mkdirs()
        file.finishWrite(file.startWrite().apply { write(JSONArray(saved).toString().toByteArray()) })
    }

    private companion object {
        /** Chromium's limit of 400 days. */
        const val LONGEST_LIFE_SECONDS = 400L * 24 * 60 * 60
    }
}
