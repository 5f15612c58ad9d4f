package dev.backcourt.device.boot

import org.robolectric.Shadows
import org.robolectric.internal.ClassTracker
import org.robolectric.internal.ShadowProvider

/** Hands [ShadowChoice] to Robolectric. */
internal object DeviceShadows : ShadowProvider {
    private val robolectric = Shadows()

    override fun getShadows(): Collection<Map.Entry<String, String>> =
        robolectric.shadows.filter { ShadowChoice.keepsRobolectrics(it.key) } + ShadowChoice.own.entries

    override fun getShadowPickerMap(): Map<String, String> =
        robolectric.shadowPickerMap.filterKeys(ShadowChoice::keepsRobolectrics)

    override fun getProvidedPackageNames(): Array<String> = emptyArray()

    override fun reset(tracker: ClassTracker) = Unit
}
