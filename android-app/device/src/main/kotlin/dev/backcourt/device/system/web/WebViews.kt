@file:Suppress("DEPRECATION", "OVERRIDE_DEPRECATION")

package dev.backcourt.device.system.web

import android.content.Context
import android.content.pm.ApplicationInfo
import android.content.pm.PackageInfo
import android.net.Uri
import android.os.Build
import android.os.Handler
import android.os.Looper
import android.webkit.ValueCallback
import android.webkit.WebView
import android.webkit.WebViewFactory
import android.webkit.WebViewFactoryProvider
import dev.backcourt.device.field
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.setField
import dev.backcourt.device.system.PerProcess
import java.lang.reflect.Proxy

/** All of WebView but the browser. Ad and sign-in SDKs make one at start-up, for its user agent or its cookies. */
internal object WebViews : PerProcess {
    /** SDKs parse this, so it is a Chromium version of Android 15's time. */
    private const val VERSION = "124.0.6367.219"

    val userAgent: String
        get() = "Mozilla/5.0 (Linux; Android ${Build.VERSION.RELEASE}; ${Build.MODEL} Build/${Build.ID}; wv) " +
            "AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/$VERSION Mobile Safari/537.36"

    fun packageInfo() = PackageInfo().apply {
        packageName = "com.android.webview"
        versionName = VERSION
        applicationInfo = ApplicationInfo().also { it.packageName = packageName }
    }

    /** Kept in the framework's own field, by which it refuses a data directory that is named too late. */
    @Synchronized
    fun provider(): WebViewFactoryProvider = with(WebViewFactory::class.java) {
        check(!field<Boolean>("sWebViewDisabled")) { "WebView.disableWebView() was called: WebView is disabled" }
        field<WebViewFactoryProvider?>("sProviderInstance") ?: Provider(field("sDataDirectorySuffix"))
            .also { setField("sProviderInstance", it) }
    }

    override fun forget() = with(WebViewFactory::class.java) {
        setField("sProviderInstance", null)
        setField("sDataDirectorySuffix", null)
        setField("sWebViewDisabled", false)
    }
}

private class Provider(suffix: String?) : WebViewFactoryProvider by inert() {
    private val folder = checkNotNull(AppProcess.current).app.dataFolder
        .resolve(listOfNotNull("app_webview", suffix).joinToString("_"))
    private val cookies = Cookies(CookieJar(folder.resolve("cookies.json")))
    private val database = Passwords()
    private val geolocation = Geolocation()
    private val serviceWorkers = ServiceWorkers()

    override fun createWebView(view: WebView, access: WebView.PrivateAccess) = BlankWebView(view, access, database)

    override fun getStatics() = Statics

    override fun getCookieManager() = cookies

    override fun getWebStorage() = EmptyStorage

    override fun getWebViewDatabase(context: Context?) = database

    override fun getGeolocationPermissions() = geolocation

    override fun getServiceWorkerController() = serviceWorkers

    override fun getTracingController() = refuse("a WebView's tracing")

    override fun getWebIconDatabase() = refuse("a WebView's icon database")

    /** androidx.webkit looks here for Chromium's classes. Finding none, it reports their features as unsupported. */
    override fun getWebViewClassLoader(): ClassLoader = ClassLoader.getSystemClassLoader()
}

private object Statics : WebViewFactoryProvider.Statics by inert() {
    override fun getDefaultUserAgent(context: Context?) = WebViews.userAgent

    override fun clearClientCertPreferences(onCleared: Runnable?) {
        onCleared?.let(Handler(Looper.getMainLooper())::post)
    }

    override fun initSafeBrowsing(context: Context?, callback: ValueCallback<Boolean>?) = callback.answer(false)

    override fun setSafeBrowsingWhitelist(hosts: List<String>?, callback: ValueCallback<Boolean>?) =
        callback.answer(true)

    override fun getSafeBrowsingPrivacyPolicyUrl(): Uri = Uri.parse(BLANK_PAGE)
}

/** Answers later, on the caller's looper, as WebView does. */
internal fun <T> ValueCallback<T>?.answer(value: T) {
    if (this != null) Handler(Looper.myLooper() ?: Looper.getMainLooper()).post { onReceiveValue(value) }
}

/** Does nothing, and returns null, false or zero: the truth for most of what can be asked where there is no page. */
internal inline fun <reified T> inert(): T =
    Proxy.newProxyInstance(T::class.java.classLoader, arrayOf(T::class.java)) { _, method, _ ->
        when (method.returnType) {
            Boolean::class.java -> false
            Int::class.java -> 0
            Float::class.java -> 0f
            else -> null
        }
    } as T
