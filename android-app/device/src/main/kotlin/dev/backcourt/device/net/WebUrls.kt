package dev.backcourt.device.net

import com.android.okhttp.HttpHandler
import com.android.okhttp.HttpsHandler
import dev.backcourt.device.call
import java.net.InetAddress
import java.net.Proxy
import java.net.URL
import java.net.URLConnection
import java.net.URLStreamHandler

/** Opens URLs with Android's HTTP client. The JDK's differs from it on 401, PATCH, gzip and resending. */
internal class WebUrls private constructor(private val android: HttpHandler) : URLStreamHandler() {
    override fun openConnection(url: URL) = android.call("openConnection", url) as URLConnection

    override fun openConnection(url: URL, proxy: Proxy) = android.call("openConnection", url, proxy) as URLConnection

    override fun getDefaultPort() = android.call("getDefaultPort") as Int

    /** The JDK looks a host up to compare or hash a URL. Android goes by the name. */
    override fun getHostAddress(url: URL): InetAddress? = null

    companion object {
        fun handlerFor(scheme: String): URLStreamHandler? = when (scheme) {
            "http" -> WebUrls(HttpHandler())
            "https" -> WebUrls(HttpsHandler())
            else -> null
        }
    }
}
