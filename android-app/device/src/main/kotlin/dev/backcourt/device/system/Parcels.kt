package dev.backcourt.device.system

import android.content.ClipData
import android.content.Intent
import android.os.Bundle
import android.os.Parcel
import android.os.Parcelable

// On a phone these cross a process boundary. Copying them the same way shows the app its own parcelling bugs, and
// keeps objects of a dead process out of the next.

internal fun parcelled(intent: Intent): Intent = copy(intent, Intent.CREATOR)

internal fun parcelled(bundle: Bundle): Bundle = copy(bundle, Bundle.CREATOR)

internal fun parcelled(clip: ClipData): ClipData = copy(clip, ClipData.CREATOR)

private fun <T : Parcelable> copy(value: T, creator: Parcelable.Creator<T>): T {
    val parcel = Parcel.obtain()
    try {
        value.writeToParcel(parcel, 0)
        parcel.setDataPosition(0)
        return creator.createFromParcel(parcel)
    } finally {
        parcel.recycle()
    }
}
