package dev.backcourt.device.shadows

import android.graphics.Picture
import android.graphics.Rect
import android.os.SystemClock
import android.view.ViewRootImpl
import android.window.SurfaceSyncGroup
import dev.backcourt.device.call
import dev.backcourt.device.field
import dev.backcourt.device.setField
import dev.backcourt.device.ui.FrameHistory
import dev.backcourt.device.ui.MainThread
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements
import org.robolectric.annotation.RealObject

/**
 * Draws each frame into a recording, for [FrameHistory]. No pixels are needed until a screenshot, but scrollers, view
 * animations and Compose's layout all advance only while they are drawn.
 */
@Implements(ViewRootImpl::class)
class SurfacelessViewRoot {
    @RealObject private lateinit var root: ViewRootImpl

    @Implementation
    fun draw(fullRedraw: Boolean, syncGroup: SurfaceSyncGroup?, syncBuffer: Boolean): Boolean {
        val view = root.view ?: return false
        val attachInfo = root.field<Any>("mAttachInfo")
        if (attachInfo.field("mViewScrollChanged")) {
            attachInfo.setField("mViewScrollChanged", false)
            view.viewTreeObserver.call("dispatchOnScrollChanged")
            MainThread.noteScroll()
        }
        view.viewTreeObserver.dispatchOnDraw()
        attachInfo.setField("mDrawingTime", SystemClock.uptimeMillis())
        root.field<Rect>("mDirty").setEmpty()
        root.setField("mIsAnimating", false)
        val recording = Picture()
        try {
            view.draw(recording.beginRecording(view.width, view.height))
        } finally {
            recording.endRecording()
            FrameHistory.drawn(root, recording)
        }
        if (root.field("mIsAnimating")) root.call("scheduleTraversals")
        return false
    }
}
