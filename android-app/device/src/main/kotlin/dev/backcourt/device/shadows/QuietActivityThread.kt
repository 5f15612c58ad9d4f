package dev.backcourt.device.shadows

import android.app.ActivityThread
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements

@Implements(ActivityThread::class)
class QuietActivityThread {
    /** Only resizable windows need this report, and Robolectric fails on resource tables with a gap in their types. */
    @Implementation
    fun reportSizeConfigurations(activity: ActivityThread.ActivityClientRecord) = Unit
}
