@file:Suppress("OVERRIDE_DEPRECATION")

package dev.backcourt.device.system.web

import android.webkit.CookieManager
import android.webkit.ValueCallback
import android.webkit.WebView
import java.util.Collections
import java.util.WeakHashMap

/** The app's CookieManager. The switches for accepting cookies bind only pages, so they are just remembered. */
internal class Cookies(private val jar: CookieJar) : CookieManager() {
    private val thirdParty = Collections.synchronizedMap(WeakHashMap<WebView, Boolean>())
    private var accepting = true
    private var fileScheme = false

    override fun setCookie(url: String?, value: String?) = setCookie(url, value, null)

    override fun setCookie(url: String?, value: String?, callback: ValueCallback<Boolean>?) =
        callback.answer(url != null && value != null && jar.add(url, value))

    override fun getCookie(url: String?): String? = url?.let(jar::headerFor)

    override fun getCookie(url: String?, privateBrowsing: Boolean) = getCookie(url)

    override fun hasCookies() = !jar.isEmpty()

    override fun hasCookies(privateBrowsing: Boolean) = hasCookies()

    override fun removeSessionCookie() = removeSessionCookies(null)

    override fun removeSessionCookies(callback: ValueCallback<Boolean>?) =
        callback.answer(jar.remove { it.expiresAtMs == null })

    override fun removeAllCookie() = removeAllCookies(null)

    override fun removeAllCookies(callback: ValueCallback<Boolean>?) = callback.answer(jar.remove { true })

    /** The jar never gives out an expired cookie. */
    override fun removeExpiredCookie() = Unit

    /** The jar saves each change. */
    override fun flush() = Unit

    override fun acceptCookie() = accepting

    override fun setAcceptCookie(accept: Boolean) = ::accepting.set(accept)

    override fun acceptThirdPartyCookies(view: WebView?) = thirdParty[view] == true

    override fun setAcceptThirdPartyCookies(view: WebView?, accept: Boolean) = thirdParty.set(view, accept)

    override fun allowFileSchemeCookiesImpl() = fileScheme

    override fun setAcceptFileSchemeCookiesImpl(accept: Boolean) = ::fileScheme.set(accept)
}
