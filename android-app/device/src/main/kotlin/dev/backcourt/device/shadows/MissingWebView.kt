package dev.backcourt.device.shadows

import android.webkit.WebViewFactory
import android.webkit.WebViewFactoryProvider
import dev.backcourt.device.process.AppCalls
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements

/** Fails when the app really makes a WebView, rather than showing it an empty page for ever. */
@Implements(WebViewFactory::class)
class MissingWebView {
    companion object {
        @JvmStatic @Implementation
        fun getProvider(): WebViewFactoryProvider = throw UnsupportedOperationException(AppCalls.refuse("a WebView"))
    }
}
