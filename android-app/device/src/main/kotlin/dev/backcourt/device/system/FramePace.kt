package dev.backcourt.device.system

import android.view.Choreographer

/** The least time between two frames. There is no display whose refresh would set it. */
internal object FramePace {
    private const val USUAL_MS = 8L

    /** Not none, since an animation must find that time has passed. */
    private const val HURRIED_MS = 1L

    fun reset() = Choreographer.setFrameDelay(USUAL_MS)

    /** For short work that mostly waits for frames. At this pace an animation takes a whole core. */
    fun hurried(work: () -> Unit) {
        Choreographer.setFrameDelay(HURRIED_MS)
        try {
            work()
        } finally {
            reset()
        }
    }
}
