package dev.backcourt.device.system

import android.app.WindowConfiguration
import android.content.res.Configuration
import android.graphics.ColorSpace
import android.graphics.Rect
import android.hardware.display.IDisplayManager
import android.os.LocaleList
import android.view.Display.DEFAULT_DISPLAY
import android.view.Display.Mode
import android.view.Display.STATE_ON
import android.view.Display.TYPE_INTERNAL
import android.view.DisplayInfo
import android.view.Surface
import java.util.Locale

/** The screen: 360 by 800 dp, the commonest size among phones, with no system bars. */
internal object Display : IDisplayManager.Default() {
    const val DENSITY_DPI = 320
    const val PIXEL_RATIO = DENSITY_DPI / 160
    private const val SHORT_SIDE = 720
    private const val LONG_SIDE = 1600
    private const val REFRESH_RATE = 60f

    @Volatile private var changes = 1

    @Volatile var landscape = false
        set(value) {
            field = value
            changes++
        }

    val width get() = if (landscape) LONG_SIDE else SHORT_SIDE
    val height get() = if (landscape) SHORT_SIDE else LONG_SIDE
    val bounds get() = Rect(0, 0, width, height)
    val rotation get() = if (landscape) Surface.ROTATION_90 else Surface.ROTATION_0

    fun configuration(): Configuration = Configuration().apply {
        setToDefaults()
        seq = changes
        setLocales(LocaleList(Locale.US))
        orientation = if (landscape) Configuration.ORIENTATION_LANDSCAPE else Configuration.ORIENTATION_PORTRAIT
        densityDpi = DENSITY_DPI
        screenWidthDp = width / PIXEL_RATIO
        screenHeightDp = height / PIXEL_RATIO
        smallestScreenWidthDp = SHORT_SIDE / PIXEL_RATIO
        screenLayout = screenLayout or Configuration.SCREENLAYOUT_SIZE_NORMAL or Configuration.SCREENLAYOUT_LONG_YES or
            Configuration.SCREENLAYOUT_ROUND_NO
        uiMode = Configuration.UI_MODE_TYPE_NORMAL or Configuration.UI_MODE_NIGHT_NO
        touchscreen = Configuration.TOUCHSCREEN_FINGER
        keyboard = Configuration.KEYBOARD_NOKEYS
        navigation = Configuration.NAVIGATION_NONAV
        fontWeightAdjustment = 0
        windowConfiguration.setBounds(bounds)
        windowConfiguration.setAppBounds(bounds)
        windowConfiguration.setMaxBounds(bounds)
        windowConfiguration.rotation = rotation
        windowConfiguration.displayRotation = rotation
        windowConfiguration.windowingMode = WindowConfiguration.WINDOWING_MODE_FULLSCREEN
    }

    override fun getDisplayIds(includeDisabled: Boolean) = intArrayOf(DEFAULT_DISPLAY)

    override fun getPreferredWideGamutColorSpaceId() = ColorSpace.Named.SRGB.ordinal

    override fun getDisplayInfo(id: Int): DisplayInfo? = DisplayInfo().takeIf { id == DEFAULT_DISPLAY }?.also {
        it.name = "Built-in screen"
        it.type = TYPE_INTERNAL
        it.state = STATE_ON
        it.committedState = STATE_ON
        it.rotation = rotation
        it.appWidth = width
        it.appHeight = height
        it.logicalWidth = width
        it.logicalHeight = height
        it.smallestNominalAppWidth = SHORT_SIDE
        it.smallestNominalAppHeight = SHORT_SIDE
        it.largestNominalAppWidth = LONG_SIDE
        it.largestNominalAppHeight = LONG_SIDE
        it.logicalDensityDpi = DENSITY_DPI
        it.physicalXDpi = DENSITY_DPI.toFloat()
        it.physicalYDpi = DENSITY_DPI.toFloat()
        it.supportedModes = arrayOf(Mode(0, SHORT_SIDE, LONG_SIDE, REFRESH_RATE))
        it.appsSupportedModes = it.supportedModes
    }
}
