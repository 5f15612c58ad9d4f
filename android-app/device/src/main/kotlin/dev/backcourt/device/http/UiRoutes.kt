package dev.backcourt.device.http

import android.graphics.PointF
import android.graphics.Rect
import android.os.Build
import android.view.KeyEvent
import android.view.ViewConfiguration
import dev.backcourt.device.system.ActivityStack
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.Refusal
import dev.backcourt.device.system.invalidArgument
import dev.backcourt.device.ui.Direction
import dev.backcourt.device.ui.Elements
import dev.backcourt.device.ui.Gestures
import dev.backcourt.device.ui.Keyboard
import dev.backcourt.device.ui.MainThread
import dev.backcourt.device.ui.PageSource
import dev.backcourt.device.ui.PointerActions
import dev.backcourt.device.ui.UiNode
import dev.backcourt.device.ui.UiTree
import dev.backcourt.device.ui.screenshot
import org.json.JSONObject
import java.util.Base64
import java.util.UUID
import java.util.concurrent.ConcurrentHashMap

/** The routes of UiAutomator2's on-device server, with its request and reply shapes. */
internal class UiRoutes {
    @Volatile private var sessionId: String? = null
    private val settings = ConcurrentHashMap<String, Any>()
    private val pointer = PointerActions()

    private val inSession: Routes = mapOf(
        "POST element" to { request -> reference(find(request).firstOrNull() ?: throw notFound(request)) },
        "POST elements" to { request -> find(request).map(::reference) },
        "GET element/active" to { reference(focusedElement()) },
        "POST element/*/click" to { Gestures.tap(Gestures.centreOf(it.element.bounds)) },
        "POST element/*/clear" to { Keyboard.type(it.element, "", replace = true) },
        "POST element/*/value" to { Keyboard.type(it.element, it.text("text"), it.optionalFlag("replace") == true) },
        "POST keys" to { Keyboard.type(focusedElement(), it.text("text"), it.optionalFlag("replace") == true) },
        "GET element/*/text" to { it.element.text },
        "GET element/*/name" to { it.element.description },
        "GET element/*/rect" to { rectangle(it.element.bounds) },
        "GET element/*/attribute/*" to { attribute(it.element, it.wildcards.last()) },
        "GET element/*/screenshot" to { base64(screenshot(it.element.bounds)) },
        "GET source" to { PageSource(MainThread.ask(UiTree::roots).orEmpty()).xml() },
        "GET screenshot" to { base64(screenshot()) },
        "GET orientation" to { orientation() },
        "POST orientation" to { rotate(it.text("orientation").uppercase()) },
        "POST back" to { Keyboard.press(KeyEvent.KEYCODE_BACK) },
        "POST actions" to { pointer.play(it.body.getJSONArray("actions")) },
        "DELETE actions" to { pointer.release() },
        "POST appium/device/press_keycode" to {
            Keyboard.press(it.body.getInt("keycode"), it.body.optInt("metastate"))
        },
        "POST appium/gestures/click" to { Gestures.tap(it.point) },
        "POST appium/gestures/long_click" to { Gestures.tap(it.point, it.body.optLong("duration", longPressMs())) },
        "POST appium/gestures/scroll" to { Gestures.scroll(it.area, it.direction, it.percent) },
        "POST appium/gestures/swipe" to { Gestures.swipe(it.area, it.direction, it.percent) },
        "GET appium/settings" to { settings },
        "POST appium/settings" to { updateSettings(it.body.getJSONObject("settings")) },
        "GET appium/device/info" to { deviceInfo() },
        "GET appium/device/pixel_ratio" to { Display.PIXEL_RATIO },
        "GET appium/device/system_bars" to { mapOf("statusBar" to 0) },
        "GET window/*/size" to { mapOf("width" to Display.width, "height" to Display.height) },
        "GET window/rect" to { rectangle(Display.bounds) },
    )

    val all: Routes = inSession.mapKeys { it.key.replace(" ", " /session/*/") } + mapOf(
        "GET /status" to { mapOf("ready" to true, "message" to "The embedded device is ready.") },
        "GET /sessions" to { listOfNotNull(sessionId).map { mapOf("id" to it, "sessionId" to it) } },
        "POST /session" to { newSession() },
        "DELETE /session/*" to { sessionId = null },
    )

    private fun newSession(): Map<String, Any?> {
        sessionId = UUID.randomUUID().toString()
        settings.clear()
        Elements.completeIds = true
        return mapOf("sessionId" to sessionId, "capabilities" to emptyMap<String, Any>())
    }

    private fun updateSettings(changes: JSONObject) {
        changes.keys().forEach { settings[it] = changes.get(it) }
        Elements.completeIds = settings["disableIdLocatorAutocompletion"] != true
    }

    private fun find(request: RouteRequest) =
        Elements.find(request.text("strategy"), request.text("selector"), request.optionalText("context"))

    private fun notFound(request: RouteRequest) = Refusal(
        "no such element",
        "No element on the screen has the ${request.text("strategy")} ${request.text("selector")}.",
    )

    private fun focusedElement(): UiNode =
        Elements.all().findLast { it.info.isFocused } ?: throw Refusal("no such element", "No element has the focus.")

    private fun reference(node: UiNode) = Elements.idOf(node).let { mapOf("ELEMENT" to it, W3C_ELEMENT to it) }

    private fun attribute(node: UiNode, name: String): String? {
        val wanted = name.lowercase().let { ATTRIBUTE_ALIASES[it] ?: it }
        if (wanted in node.attributes) return node.attributes[wanted]?.toString()
        val known = node.attributes.keys.joinToString()
        throw Refusal("unknown command", "There is no attribute \"$name\". Use one of: $known.")
    }

    private fun orientation() = if (Display.landscape) "LANDSCAPE" else "PORTRAIT"

    private fun rotate(wanted: String): String {
        if (wanted !in setOf("LANDSCAPE", "PORTRAIT")) invalidArgument("The orientation must be LANDSCAPE or PORTRAIT.")
        ActivityStack.rotate(wanted == "LANDSCAPE")
        MainThread.settle()
        return orientation().takeIf { it == wanted }
            ?: throw Refusal("invalid element state", "The screen cannot turn to $wanted: the activity has locked it.")
    }

    private fun deviceInfo() = mapOf(
        "apiVersion" to "${Build.VERSION.SDK_INT}",
        "platformVersion" to Build.VERSION.RELEASE,
        "manufacturer" to Build.MANUFACTURER,
        "model" to Build.MODEL,
        "realDisplaySize" to "${Display.width}x${Display.height}",
        "displayDensity" to Display.DENSITY_DPI,
    )

    private fun rectangle(area: Rect) =
        mapOf("x" to area.left, "y" to area.top, "width" to area.width(), "height" to area.height())

    private fun base64(bytes: ByteArray) = Base64.getEncoder().encodeToString(bytes)

    private fun longPressMs() = ViewConfiguration.getLongPressTimeout() * 3L / 2

    private val RouteRequest.element get() = Elements.get(wildcards[1])

    private val RouteRequest.origin
        get() = body.optJSONObject("origin")?.let {
            Elements.get(it.optString(W3C_ELEMENT, it.optString("ELEMENT"))).bounds
        }

    private val RouteRequest.area
        get() = origin ?: body.optJSONObject("area")?.run {
            Rect(0, 0, getInt("width"), getInt("height")).apply { offset(getInt("left"), getInt("top")) }
        } ?: invalidArgument("Give either elementId, or left, top, width and height.")

    private val RouteRequest.point: PointF
        get() {
            val offset = body.optJSONObject("offset")?.takeIf { it.has("x") }
                ?: return Gestures.centreOf(origin ?: invalidArgument("Give either elementId, or x and y."))
            val corner = origin ?: Rect()
            return PointF(corner.left + offset.getDouble("x").toFloat(), corner.top + offset.getDouble("y").toFloat())
        }

    private val RouteRequest.direction
        get() = Direction.entries.find { it.name.equals(text("direction"), ignoreCase = true) }
            ?: invalidArgument("The direction must be up, down, left or right.")

    private val RouteRequest.percent
        get() = body.getDouble("percent").takeIf { it in 0.0..MAX_SCREENFULS }
            ?: invalidArgument("percent is a fraction of the area, such as 0.75.")

    private companion object {
        const val W3C_ELEMENT = "element-6066-11e4-a52e-4f735466cecf"
        const val MAX_SCREENFULS = 100.0
        val ATTRIBUTE_ALIASES = mapOf(
            "classname" to "class",
            "contentdescription" to "content-desc",
            "resourceid" to "resource-id",
            "longclickable" to "long-clickable",
            "name" to "text",
        )
    }
}
