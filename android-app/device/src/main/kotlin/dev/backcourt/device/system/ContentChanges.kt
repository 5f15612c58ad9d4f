package dev.backcourt.device.system

import android.content.IContentService
import android.database.IContentObserver
import android.net.Uri
import java.util.concurrent.CopyOnWriteArrayList

/** Tells content observers, and so cursor loaders, that a provider's data has changed. */
internal object ContentChanges : IContentService.Default(), PerProcess {
    private class Watch(val uri: Uri, val descendants: Boolean, val observer: IContentObserver)

    private val watches = CopyOnWriteArrayList<Watch>()

    override fun forget() = watches.clear()

    override fun registerContentObserver(uri: Uri, below: Boolean, observer: IContentObserver, user: Int, target: Int) {
        watches += Watch(uri, below, observer)
    }

    override fun unregisterContentObserver(observer: IContentObserver) {
        watches.removeIf { it.observer === observer }
    }

    override fun notifyChange(
        uris: Array<Uri>,
        source: IContentObserver?,
        tellSource: Boolean,
        flags: Int,
        user: Int,
        targetSdk: Int,
        caller: String?,
    ) {
        for (watch in watches.filter { tellSource || it.observer !== source }) {
            val changed = uris.filter { it.contains(watch.uri) || (watch.descendants && watch.uri.contains(it)) }
            if (changed.isEmpty()) continue
            watch.observer.onChangeEtc(watch.observer === source, changed.toTypedArray(), flags, user)
        }
    }

    private fun Uri.contains(other: Uri) =
        authority == other.authority && other.pathSegments.take(pathSegments.size) == pathSegments
}
