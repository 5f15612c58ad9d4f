package dev.backcourt.device.system

import android.app.INotificationManager
import android.app.ITransientNotification
import android.app.ITransientNotificationCallback
import android.os.IBinder
import android.os.SystemClock
import android.view.View
import android.view.ViewGroup
import android.widget.TextView
import dev.backcourt.device.field

/** Keeps the latest toast's text, for as long as UiAutomator2 does. */
internal object Toasts : INotificationManager.Default(), PerProcess {
    private const val KEPT_MS = 3500

    @Volatile private var latest: Pair<String, Long>? = null

    val text: String? get() = latest?.takeIf { SystemClock.uptimeMillis() - it.second < KEPT_MS }?.first

    override fun forget() {
        latest = null
    }

    override fun enqueueTextToast(
        packageName: String?,
        token: IBinder?,
        text: CharSequence?,
        duration: Int,
        isUiContext: Boolean,
        display: Int,
        callback: ITransientNotificationCallback?,
    ) = show(text.toString())

    /** Apps that target Android 10 or less, and custom toasts, bring a view of their own. */
    override fun enqueueToast(
        packageName: String?,
        token: IBinder?,
        toast: ITransientNotification,
        duration: Int,
        isUiContext: Boolean,
        display: Int,
    ) = show(textsIn(toast.field("mNextView")).joinToString(" "))

    private fun show(text: String): Boolean = true.also { latest = text to SystemClock.uptimeMillis() }

    private fun textsIn(view: View?): List<CharSequence> = when (view) {
        is TextView -> listOf(view.text)
        is ViewGroup -> (0 until view.childCount).flatMap { textsIn(view.getChildAt(it)) }
        else -> emptyList()
    }
}
