package dev.backcourt.device.shadows

import android.content.pm.PackageInfo
import android.webkit.WebViewFactory
import android.webkit.WebViewFactoryProvider
import dev.backcourt.device.system.web.WebViews
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements

/** Gives the framework [WebViews] where it would load Chromium. */
@Implements(WebViewFactory::class)
class BrowserlessWebViews {
    companion object {
        @JvmStatic @Implementation
        fun getProvider(): WebViewFactoryProvider = WebViews.provider()

        @JvmStatic @Implementation
        fun getLoadedPackageInfo(): PackageInfo = WebViews.packageInfo()
    }
}
