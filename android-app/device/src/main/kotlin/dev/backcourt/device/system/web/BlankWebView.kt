package dev.backcourt.device.system.web

import android.content.Context
import android.content.pm.PackageManager
import android.graphics.Rect
import android.os.Build
import android.os.Bundle
import android.os.Handler
import android.os.Looper
import android.view.KeyEvent
import android.view.View
import android.view.View.MeasureSpec
import android.view.ViewGroup
import android.webkit.ValueCallback
import android.webkit.WebBackForwardList
import android.webkit.WebChromeClient
import android.webkit.WebHistoryItem
import android.webkit.WebSettings
import android.webkit.WebView
import android.webkit.WebViewClient
import android.webkit.WebViewDatabase
import android.webkit.WebViewProvider
import dev.backcourt.device.process.AppCalls
import org.robolectric.fakes.RoboWebSettings

internal const val BLANK_PAGE = "about:blank"

internal fun refuse(what: String): Nothing = throw UnsupportedOperationException(AppCalls.refuse(what))

/** A WebView that takes its place in a layout. It throws when given a page, rather than stay empty for ever. */
internal class BlankWebView(
    private val view: WebView,
    access: WebView.PrivateAccess,
    private val passwords: WebViewDatabase,
) : WebViewProvider by inert() {
    private val webSettings by lazy { Settings(view.context) }
    private val box = EmptyBox(access)
    private val scrolling = inert<WebViewProvider.ScrollDelegate>()
    private var client = WebViewClient()
    private var chromeClient: WebChromeClient? = null
    private var address: String? = null

    /** Apps load the blank page to let go of a WebView. */
    override fun loadUrl(url: String?) {
        if (url?.startsWith("javascript:") == true) refuse("JavaScript in a WebView")
        if (!url.isNullOrEmpty() && url != BLANK_PAGE) refuse("a WebView that loads ${url.substringBefore('?')}")
        address = BLANK_PAGE
        Handler(Looper.getMainLooper()).post {
            client.onPageStarted(view, BLANK_PAGE, null)
            client.onPageFinished(view, BLANK_PAGE)
        }
    }

    override fun loadUrl(url: String?, headers: Map<String, String>?) = loadUrl(url)

    override fun postUrl(url: String?, body: ByteArray?) = loadUrl(url)

    override fun loadData(data: String?, type: String?, encoding: String?) =
        if (data.isNullOrEmpty()) loadUrl(BLANK_PAGE) else refuse("a WebView that loads a page from text")

    override fun loadDataWithBaseURL(base: String?, data: String?, type: String?, encoding: String?, history: String?) =
        loadData(data, type, encoding)

    override fun evaluateJavaScript(script: String?, callback: ValueCallback<String>?) =
        refuse("JavaScript in a WebView")

    override fun createWebMessageChannel() = refuse("a WebView's message channel")

    override fun createPrintDocumentAdapter(name: String?) = refuse("a WebView that prints")

    override fun getUrl() = address

    override fun getOriginalUrl() = address

    override fun getProgress() = 100

    override fun getScale() = view.resources.displayMetrics.density

    override fun getHitTestResult() = WebView.HitTestResult()

    override fun copyBackForwardList(): WebBackForwardList = NoHistory()

    override fun getSettings(): WebSettings = webSettings

    override fun getWebViewClient() = client

    override fun setWebViewClient(value: WebViewClient?) {
        client = value ?: WebViewClient()
    }

    override fun getWebChromeClient() = chromeClient

    override fun setWebChromeClient(value: WebChromeClient?) {
        chromeClient = value
    }

    override fun setHttpAuthUsernamePassword(host: String?, realm: String?, user: String?, password: String?) =
        passwords.setHttpAuthUsernamePassword(host, realm, user, password)

    override fun getHttpAuthUsernamePassword(host: String?, realm: String?) =
        passwords.getHttpAuthUsernamePassword(host, realm)

    override fun getViewDelegate(): WebViewProvider.ViewDelegate = box

    override fun getScrollDelegate() = scrolling
}

/** WebView hands its provider even what a plain view does, and this hands that back. */
private class EmptyBox(private val access: WebView.PrivateAccess) : WebViewProvider.ViewDelegate by inert() {
    override fun onMeasure(width: Int, height: Int) {
        val fixedHeight = MeasureSpec.getMode(height) == MeasureSpec.EXACTLY
        access.setMeasuredDimension(MeasureSpec.getSize(width), if (fixedHeight) MeasureSpec.getSize(height) else 0)
    }

    override fun setFrame(left: Int, top: Int, right: Int, bottom: Int) =
        access.super_setFrame(left, top, right, bottom)

    override fun setLayoutParams(parameters: ViewGroup.LayoutParams?) = access.super_setLayoutParams(parameters)

    override fun requestFocus(direction: Int, from: Rect?) = access.super_requestFocus(direction, from)

    override fun dispatchKeyEvent(event: KeyEvent?) = access.super_dispatchKeyEvent(event)

    override fun performLongClick() = access.super_performLongClick()

    override fun performAccessibilityAction(action: Int, arguments: Bundle?) =
        access.super_performAccessibilityAction(action, arguments)

    override fun getHandler(original: Handler?) = original

    override fun findFocus(original: View?) = original
}

/** Robolectric's store of settings, with the defaults that Android documents. */
private class Settings(context: Context) : RoboWebSettings() {
    private var ownAgent: String? = null

    init {
        allowFileAccess = context.applicationInfo.targetSdkVersion < Build.VERSION_CODES.R
        allowFileAccessFromFileURLs = false
        allowUniversalAccessFromFileURLs = false
        blockNetworkLoads =
            context.checkSelfPermission("android.permission.INTERNET") != PackageManager.PERMISSION_GRANTED
        builtInZoomControls = false
        cacheMode = LOAD_DEFAULT
        displayZoomControls = true
        loadsImagesAutomatically = true
        mixedContentMode = MIXED_CONTENT_NEVER_ALLOW
    }

    override fun getUserAgentString() = ownAgent ?: WebViews.userAgent

    override fun setUserAgentString(agent: String?) {
        ownAgent = agent?.ifEmpty { null }
    }
}

private class NoHistory : WebBackForwardList() {
    override fun getCurrentItem(): WebHistoryItem? = null

    override fun getCurrentIndex() = -1

    override fun getItemAtIndex(index: Int): WebHistoryItem? = null

    override fun getSize() = 0

    override fun clone() = this
}
