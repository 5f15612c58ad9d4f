package dev.backcourt.device.process

import dev.backcourt.device.crypto.AppSecurity
import dev.backcourt.device.field
import dev.backcourt.device.setField
import java.net.Authenticator
import java.net.CookieHandler
import java.net.ProxySelector
import java.net.ResponseCache
import java.net.URL
import java.net.URLStreamHandlerFactory
import java.util.Hashtable
import java.util.Locale
import java.util.Properties
import java.util.TimeZone
import java.util.logging.ConsoleHandler
import java.util.logging.Level
import java.util.logging.LogManager
import javax.net.ssl.HttpsURLConnection
import javax.net.ssl.SSLContext

/** The JDK's process-wide settings as they were before any app ran. */
internal object JavaDefaults {
    private val properties = System.getProperties().clone() as Properties
    private val proxySelector = ProxySelector.getDefault()
    private val hostnameVerifier = HttpsURLConnection.getDefaultHostnameVerifier()
    private val urlHandlers = URL::class.java.field<URLStreamHandlerFactory>("factory")
    private val output = System.out
    private val errors = System.err

    fun restore() {
        System.setProperties(properties.clone() as Properties)
        System.setOut(output)
        System.setErr(errors)
        Locale.setDefault(Locale.US)
        TimeZone.setDefault(null)
        ProxySelector.setDefault(proxySelector)
        CookieHandler.setDefault(null)
        ResponseCache.setDefault(null)
        Authenticator.setDefault(null)
        useUrlHandlers(null)
        java.net.HttpURLConnection.setFollowRedirects(true)
        HttpsURLConnection.setDefaultHostnameVerifier(hostnameVerifier)
        HttpsURLConnection::class.java.setField("defaultSSLSocketFactory", null)
        SSLContext::class.java.setField("defaultContext", null)
        AppSecurity.reset()
        restoreLoggers()
    }

    /** OkHttp adds a handler, which would keep all its process's classes. `LogManager.reset` would run the app's code. */
    private fun restoreLoggers() {
        val manager = LogManager.getLogManager()
        for (logger in manager.loggerNames.toList().mapNotNull(manager::getLogger)) {
            logger.handlers.forEach(logger::removeHandler)
            logger.filter = null
            logger.useParentHandlers = true
            logger.level = Level.INFO.takeIf { logger.parent == null }
        }
        manager.getLogger("").addHandler(ConsoleHandler())
    }

    /** The JDK takes one factory for its whole life, and that is Android's. The app's goes in front of it. */
    fun useUrlHandlers(appHandlers: URLStreamHandlerFactory?) {
        val both = URLStreamHandlerFactory {
            appHandlers?.createURLStreamHandler(it) ?: urlHandlers.createURLStreamHandler(it)
        }
        URL::class.java.setField("factory", both)
        URL::class.java.field<Hashtable<*, *>>("handlers").clear()
    }
}
