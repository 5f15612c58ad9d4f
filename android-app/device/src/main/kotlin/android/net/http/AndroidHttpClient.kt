@file:Suppress("DEPRECATION")

package android.net.http

import android.content.Context
import org.apache.http.HttpEntity
import org.apache.http.HttpRequest
import org.apache.http.client.HttpClient
import org.apache.http.client.params.HttpClientParams
import org.apache.http.conn.scheme.PlainSocketFactory
import org.apache.http.conn.scheme.Scheme
import org.apache.http.conn.scheme.SchemeRegistry
import org.apache.http.conn.ssl.SSLSocketFactory
import org.apache.http.impl.client.DefaultHttpClient
import org.apache.http.impl.conn.tsccm.ThreadSafeClientConnManager
import org.apache.http.impl.cookie.DateUtils
import org.apache.http.params.BasicHttpParams
import org.apache.http.params.HttpConnectionParams
import org.apache.http.params.HttpProtocolParams
import java.io.InputStream
import java.util.zip.GZIPInputStream

/** The class of this name in Android's `org.apache.http.legacy` library, which Robolectric's jar leaves out. */
class AndroidHttpClient private constructor(private val client: DefaultHttpClient) : HttpClient by client {
    fun close() = client.connectionManager.shutdown()

    companion object {
        private const val TIMEOUT_MS = 60_000

        @JvmStatic
        @JvmOverloads
        fun newInstance(userAgent: String?, context: Context? = null): AndroidHttpClient {
            val settings = BasicHttpParams()
            HttpConnectionParams.setStaleCheckingEnabled(settings, false)
            HttpConnectionParams.setConnectionTimeout(settings, TIMEOUT_MS)
            HttpConnectionParams.setSoTimeout(settings, TIMEOUT_MS)
            HttpClientParams.setRedirecting(settings, false)
            HttpProtocolParams.setUserAgent(settings, userAgent)
            val schemes = SchemeRegistry()
            schemes.register(Scheme("http", PlainSocketFactory.getSocketFactory(), 80))
            schemes.register(Scheme("https", SSLSocketFactory.getSocketFactory(), 443))
            return AndroidHttpClient(DefaultHttpClient(ThreadSafeClientConnManager(settings, schemes), settings))
        }

        @JvmStatic
        fun modifyRequestToAcceptGzipResponse(request: HttpRequest) = request.addHeader("Accept-Encoding", "gzip")

        @JvmStatic
        fun getUngzippedContent(entity: HttpEntity): InputStream? = entity.content?.let {
            if ("gzip" in entity.contentEncoding?.value.orEmpty()) GZIPInputStream(it) else it
        }

        @JvmStatic
        fun parseDate(text: String): Long = DateUtils.parseDate(text).time
    }
}
