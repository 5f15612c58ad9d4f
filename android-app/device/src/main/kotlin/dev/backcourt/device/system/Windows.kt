package dev.backcourt.device.system

import android.app.WindowConfiguration
import android.graphics.Rect
import android.os.IBinder
import android.util.MergedConfiguration
import android.view.IWindow
import android.view.IWindowManager
import android.view.IWindowSession
import android.view.IWindowSessionCallback
import android.view.InputChannel
import android.view.InsetsSourceControl
import android.view.InsetsState
import android.view.View
import android.view.ViewRootImpl
import android.view.WindowInsets
import android.view.WindowLayout
import android.view.WindowManager.LayoutParams
import android.view.WindowManagerGlobal
import android.view.WindowRelayoutResult
import android.window.ActivityWindowInfo
import android.window.ClientWindowFrames
import dev.backcourt.device.field
import dev.backcourt.device.ui.FrameHistory
import java.lang.ref.WeakReference
import java.util.concurrent.CopyOnWriteArrayList

/** An activity's window, a dialog, a menu or a popup. */
internal class Window(val client: IWindow) {
    val root: ViewRootImpl = checkNotNull(client.field<WeakReference<ViewRootImpl>>("mViewAncestor").get())
    val attributes = LayoutParams()
    val frames = ClientWindowFrames()
    var visible = false
    var wantedWidth = WindowLayout.UNSPECIFIED_LENGTH
    var wantedHeight = WindowLayout.UNSPECIFIED_LENGTH

    fun has(flag: Int): Boolean = attributes.flags and flag != 0
}

/** The window manager: places windows, stacks them and gives one the focus. */
internal object Windows : IWindowSession.Default(), PerProcess {
    private val windows = CopyOnWriteArrayList<Window>()

    @Volatile var focused: Window? = null
        private set

    val service = object : IWindowManager.Default() {
        override fun openSession(callback: IWindowSessionCallback?) = Windows

        override fun isInTouchMode(display: Int) = true

        /** Animations are off, as on a device set up for testing. */
        override fun getCurrentAnimatorScale() = 0f

        override fun getWindowInsets(display: Int, token: IBinder?, state: InsetsState): Boolean {
            state.set(insets())
            return false
        }
    }

    /** What is on the screen, from back to front. */
    fun shown(): List<Window> = windows.filter { it.visible && layerOf(it) >= 0 }
        .sortedWith(compareBy(::layerOf, { it.attributes.type != LayoutParams.TYPE_BASE_APPLICATION }))

    override fun forget() {
        windows.forEach { FrameHistory.removed(it.root) }
        windows.clear()
        focused = null
        FrameHistory.note()
    }

    @Synchronized
    fun updateFocus() {
        FrameHistory.note()
        val next = shown().lastOrNull { !it.has(LayoutParams.FLAG_NOT_FOCUSABLE) }
        if (next === focused) return
        focused?.root?.windowFocusChanged(false)
        focused = next
        next?.root?.windowFocusChanged(true)
    }

    fun displayChanged() = windows.forEach {
        place(it)
        val frames = ClientWindowFrames(it.frames)
        it.client.resized(frames, false, configuration(), insets(), true, false, 0, 0, false, ActivityWindowInfo())
    }

    override fun addToDisplayAsUser(
        client: IWindow,
        attributes: LayoutParams,
        visibility: Int,
        display: Int,
        user: Int,
        visibleTypes: Int,
        input: InputChannel?,
        outInsets: InsetsState,
        outControls: InsetsSourceControl.Array?,
        outParentFrame: Rect,
        outScale: FloatArray,
    ): Int {
        val window = Window(client).also { it.attributes.copyFrom(attributes) }
        val isDialog = attributes.type == LayoutParams.TYPE_APPLICATION
        if (isDialog && !ActivityStack.knows(attributes.token)) return WindowManagerGlobal.ADD_BAD_APP_TOKEN
        windows += window
        outInsets.set(insets())
        outParentFrame.set(parentOf(window)?.frames?.frame ?: Rect(0, 0, -1, -1))
        outScale[0] = 1f
        return WindowManagerGlobal.ADD_FLAG_APP_VISIBLE or WindowManagerGlobal.ADD_FLAG_IN_TOUCH_MODE
    }

    override fun relayout(
        client: IWindow,
        attributes: LayoutParams?,
        width: Int,
        height: Int,
        visibility: Int,
        flags: Int,
        sequence: Int,
        syncSequence: Int,
        result: WindowRelayoutResult?,
    ): Int {
        val window = windows.find { it.client === client } ?: return 0
        attributes?.let(window.attributes::copyFrom)
        window.wantedWidth = width
        window.wantedHeight = height
        window.visible = visibility == View.VISIBLE
        place(window)
        result?.frames?.setTo(window.frames)
        result?.mergedConfiguration?.setTo(configuration())
        result?.insetsState?.set(insets())
        updateFocus()
        return 0
    }

    override fun relayoutAsync(
        client: IWindow,
        attributes: LayoutParams?,
        width: Int,
        height: Int,
        visibility: Int,
        flags: Int,
        sequence: Int,
        syncSequence: Int,
    ) {
        relayout(client, attributes, width, height, visibility, flags, sequence, syncSequence, null)
    }

    override fun remove(client: IBinder) {
        windows.find { it.client.asBinder() === client }?.let { FrameHistory.removed(it.root) }
        windows.removeIf { it.client.asBinder() === client }
        updateFocus()
    }

    private fun place(window: Window) {
        window.frames.attachedFrame = parentOf(window)?.frames?.frame?.let(::Rect)
        WindowLayout().computeFrames(
            window.attributes, insets(), Display.bounds, Display.bounds, WindowConfiguration.WINDOWING_MODE_FULLSCREEN,
            window.wantedWidth, window.wantedHeight, WindowInsets.Type.defaultVisible(), 1f, window.frames,
        )
    }

    private fun parentOf(window: Window): Window? = windows.find { it.client.asBinder() === window.attributes.token }

    /** The place in the stack of the activity that owns the window, or -1 if that activity is hidden. */
    private fun layerOf(window: Window): Int = parentOf(window)?.let(::layerOf) ?: when {
        window.attributes.type >= LayoutParams.FIRST_SYSTEM_WINDOW -> Int.MAX_VALUE
        else -> ActivityStack.visibleTokens.indexOf(window.attributes.token)
    }

    private fun insets() = InsetsState().apply { displayFrame = Display.bounds }

    private fun configuration() = Display.configuration().let { MergedConfiguration(it, it) }
}
