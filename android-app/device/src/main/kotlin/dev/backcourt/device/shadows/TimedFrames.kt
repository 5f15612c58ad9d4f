package dev.backcourt.device.shadows

import android.view.Choreographer
import android.view.DisplayEventReceiver
import dev.backcourt.device.call
import dev.backcourt.device.construct
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements
import org.robolectric.annotation.RealObject

/** Frames come from Choreographer's own timer, so there is no display to ask when one runs late. */
@Implements(Choreographer.FrameData::class)
class TimedFrames {
    @RealObject private lateinit var frame: Choreographer.FrameData
    private val noVsync = construct("android.view.DisplayEventReceiver\$VsyncEventData")

    @Implementation
    fun update(timeNanos: Long, display: DisplayEventReceiver?, lateNanos: Long): Choreographer.FrameTimeline =
        frame.call("update", timeNanos, noVsync) as Choreographer.FrameTimeline
}
