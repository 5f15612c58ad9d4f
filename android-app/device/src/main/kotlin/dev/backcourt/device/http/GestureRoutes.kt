package dev.backcourt.device.http

import android.graphics.PointF
import android.graphics.Rect
import android.widget.HorizontalScrollView
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.Refusal
import dev.backcourt.device.system.invalidArgument
import dev.backcourt.device.ui.Direction
import dev.backcourt.device.ui.Elements
import dev.backcourt.device.ui.Gestures
import dev.backcourt.device.ui.ScrollingList
import dev.backcourt.device.ui.Stroke

/** The gestures of UiAutomator2's server, under a session. */
internal object GestureRoutes {
    private const val MAX_SCREENFULS = 100.0
    private const val SLOWEST_FLING = 50 * Display.PIXEL_RATIO
    private val scrollStrategies = listOf("accessibility id", "class name", "-android uiautomator")

    val all: Routes = mapOf<String, (RouteRequest) -> Any?>(
        "click" to { Gestures.tap(it.point("offset")) },
        "double_click" to { Gestures.doubleTap(it.point("offset")) },
        "long_click" to { Gestures.hold(it.point("offset"), it.holdMs) },
        "drag" to { Gestures.drag(Stroke(it.point("start"), it.end), it.speed(Gestures.DRAG_SPEED)) },
        "fling" to { Gestures.fling(it.area, it.direction, it.speed(Gestures.FLING_SPEED, SLOWEST_FLING)) },
        "pinch_close" to { Gestures.pinch(it.area, it.percent(1.0), open = false, it.speed(Gestures.DRAG_SPEED)) },
        "pinch_open" to { Gestures.pinch(it.area, it.percent(1.0), open = true, it.speed(Gestures.DRAG_SPEED)) },
        "scroll" to {
            Gestures.scroll(it.area, it.direction, it.percent(MAX_SCREENFULS), it.speed(Gestures.SWIPE_SPEED))
        },
        "swipe" to { Gestures.swipe(it.area, it.direction, it.percent(1.0), it.speed(Gestures.SWIPE_SPEED)) },
    ).mapKeys { "POST appium/gestures/${it.key}" } + ("POST gestures/scroll_to" to ::scrollTo)

    private fun scrollTo(request: RouteRequest) {
        val wanted = request.body.getJSONObject("params")
        val strategy = wanted.getString("strategy")
        val selector = wanted.getString("selector")
        if (strategy !in scrollStrategies) invalidArgument("The strategy must be one of $scrollStrategies.")
        fun container() = request.element ?: Elements.all().find { it.info.isScrollable }
        val list = ScrollingList(::container)
        list.horizontal = container()?.className == HorizontalScrollView::class.java.name
        wanted.optInt("maxSwipes").takeIf { it > 0 }?.let { list.maxSwipes = it }
        if (list.search { Elements.find(strategy, selector, null) }.isEmpty()) {
            throw Refusal("no such element", "Cannot scroll to an element with the $strategy $selector.")
        }
    }

    private val RouteRequest.element get() = body.optJSONObject("origin")?.let { Elements.get(it) }

    private val RouteRequest.area
        get() = element?.bounds ?: body.optJSONObject("area")?.run {
            Rect(0, 0, getInt("width"), getInt("height")).apply { offset(getInt("left"), getInt("top")) }
        } ?: invalidArgument("Give either elementId, or left, top, width and height.")

    private fun RouteRequest.coordinates(name: String) =
        body.optJSONObject(name)?.run { PointF(getDouble("x").toFloat(), getDouble("y").toFloat()) }

    /** Coordinates count from the element's corner, if there is an element. */
    private fun RouteRequest.point(name: String): PointF {
        val bounds = element?.bounds
        return coordinates(name)?.apply { bounds?.let { offset(it.left.toFloat(), it.top.toFloat()) } }
            ?: Gestures.centreOf(bounds ?: invalidArgument("Give either elementId, or both coordinates."))
    }

    private val RouteRequest.end get() = coordinates("end") ?: invalidArgument("Give endX and endY.")

    private val RouteRequest.holdMs
        get() = body.optLong("duration", Gestures.longPressMs).takeIf { it >= 0 }
            ?: invalidArgument("The duration cannot be negative.")

    private val RouteRequest.direction
        get() = Direction.entries.find { it.name.equals(text("direction"), ignoreCase = true) }
            ?: invalidArgument("The direction must be up, down, left or right.")

    private fun RouteRequest.percent(most: Double) = body.getDouble("percent").takeIf { it in 0.0..most }
        ?: invalidArgument("percent is a fraction of the area from 0 to ${most.toInt()}, such as 0.75.")

    private fun RouteRequest.speed(usual: Int, least: Int = 1) = body.optInt("speed", usual).takeIf { it >= least }
        ?: invalidArgument("The speed is in pixels a second, and must be at least $least.")
}
