package dev.backcourt.device.system

import android.content.ClipData
import android.content.IClipboard
import android.content.IOnPrimaryClipChangedListener
import java.util.concurrent.CopyOnWriteArrayList

/** The clipboard, which outlives the app. As since Android 10, an app can read it only while it has the focus. */
internal object Clipboard : IClipboard.Default(), PerProcess {
    private val listeners = CopyOnWriteArrayList<IOnPrimaryClipChangedListener>()

    @Volatile private var clip: ClipData? = null

    private val readable get() = clip.takeIf { Windows.focused != null }

    val text: String
        get() = clip?.getItemAt(0)?.run { text ?: uri ?: intent?.toUri(0) }?.toString().orEmpty()

    fun set(content: ClipData?) {
        clip = content?.let(::parcelled)?.apply { description.timestamp = System.currentTimeMillis() }
        if (Windows.focused != null) listeners.forEach { it.dispatchPrimaryClipChanged() }
    }

    override fun forget() = listeners.clear()

    override fun setPrimaryClip(content: ClipData, app: String?, tag: String?, user: Int, device: Int) = set(content)

    override fun clearPrimaryClip(app: String?, tag: String?, user: Int, device: Int) = set(null)

    override fun getPrimaryClip(app: String?, tag: String?, user: Int, device: Int) = readable?.let(::parcelled)

    override fun getPrimaryClipDescription(app: String?, tag: String?, user: Int, device: Int) = readable?.description

    override fun hasPrimaryClip(app: String?, tag: String?, user: Int, device: Int) = readable != null

    override fun hasClipboardText(app: String?, tag: String?, user: Int, device: Int) =
        !readable?.getItemAt(0)?.text.isNullOrEmpty()

    override fun addPrimaryClipChangedListener(
        listener: IOnPrimaryClipChangedListener,
        app: String?,
        tag: String?,
        user: Int,
        device: Int,
    ) {
        listeners += listener
    }

    override fun removePrimaryClipChangedListener(
        listener: IOnPrimaryClipChangedListener,
        app: String?,
        tag: String?,
        user: Int,
        device: Int,
    ) {
        listeners -= listener
    }
}
