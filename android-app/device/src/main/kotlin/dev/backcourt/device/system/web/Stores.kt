@file:Suppress("DEPRECATION", "OVERRIDE_DEPRECATION")

package dev.backcourt.device.system.web

import android.webkit.GeolocationPermissions
import android.webkit.ServiceWorkerClient
import android.webkit.ServiceWorkerController
import android.webkit.ServiceWorkerWebSettings
import android.webkit.ValueCallback
import android.webkit.WebSettings
import android.webkit.WebStorage
import android.webkit.WebViewDatabase
import java.util.concurrent.ConcurrentHashMap

// What a process's WebViews share, apart from cookies. No page runs, so these hold only what the app puts in them.

internal object EmptyStorage : WebStorage() {
    override fun getOrigins(callback: ValueCallback<Map<*, *>>?) = callback.answer(emptyMap<String, Origin>())

    override fun getUsageForOrigin(origin: String?, callback: ValueCallback<Long>?) = callback.answer(0L)

    override fun getQuotaForOrigin(origin: String?, callback: ValueCallback<Long>?) = callback.answer(0L)
}

internal class Passwords : WebViewDatabase() {
    private val logins = ConcurrentHashMap<Pair<String?, String?>, Array<String?>>()

    override fun setHttpAuthUsernamePassword(host: String?, realm: String?, user: String?, password: String?) {
        logins[host to realm] = arrayOf(user, password)
    }

    override fun getHttpAuthUsernamePassword(host: String?, realm: String?) = logins[host to realm]

    override fun hasHttpAuthUsernamePassword() = logins.isNotEmpty()

    override fun clearHttpAuthUsernamePassword() = logins.clear()

    override fun hasUsernamePassword() = false

    override fun clearUsernamePassword() = Unit

    override fun hasFormData() = false

    override fun clearFormData() = Unit
}

internal class Geolocation : GeolocationPermissions() {
    private val allowed = ConcurrentHashMap.newKeySet<String>()

    override fun getOrigins(callback: ValueCallback<Set<String>>?) = callback.answer(allowed.toSet())

    override fun getAllowed(origin: String, callback: ValueCallback<Boolean>?) = callback.answer(origin in allowed)

    override fun allow(origin: String) {
        allowed += origin
    }

    override fun clear(origin: String) {
        allowed -= origin
    }

    override fun clearAll() = allowed.clear()
}

internal class ServiceWorkers : ServiceWorkerController() {
    private val settings = object : ServiceWorkerWebSettings() {
        private var mode = WebSettings.LOAD_DEFAULT
        private var content = true
        private var files = true
        private var offline = false

        override fun getCacheMode() = mode

        override fun setCacheMode(value: Int) = ::mode.set(value)

        override fun getAllowContentAccess() = content

        override fun setAllowContentAccess(value: Boolean) = ::content.set(value)

        override fun getAllowFileAccess() = files

        override fun setAllowFileAccess(value: Boolean) = ::files.set(value)

        override fun getBlockNetworkLoads() = offline

        override fun setBlockNetworkLoads(value: Boolean) = ::offline.set(value)
    }

    override fun getServiceWorkerWebSettings(): ServiceWorkerWebSettings = settings

    override fun setServiceWorkerClient(client: ServiceWorkerClient?) = Unit
}
