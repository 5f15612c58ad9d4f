package dev.backcourt.device.shadows

import android.widget.Magnifier
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements

/** The lens over text that is being selected. It copies pixels from the window's surface, and there is none. */
@Implements(Magnifier::class)
class UnseenMagnifier {
    @Implementation
    fun show(sourceX: Float, sourceY: Float, lensX: Float, lensY: Float) = Unit
}
