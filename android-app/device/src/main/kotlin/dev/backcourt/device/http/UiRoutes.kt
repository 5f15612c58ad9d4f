package dev.backcourt.device.http

import android.content.ClipData
import android.graphics.Rect
import android.os.Build
import android.view.InputDevice
import android.view.KeyEvent
import dev.backcourt.device.system.ActivityStack
import dev.backcourt.device.system.Clipboard
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.Refusal
import dev.backcourt.device.system.invalidArgument
import dev.backcourt.device.system.unsupported
import dev.backcourt.device.ui.Alert
import dev.backcourt.device.ui.Elements
import dev.backcourt.device.ui.Fields
import dev.backcourt.device.ui.FrameHistory
import dev.backcourt.device.ui.Gestures
import dev.backcourt.device.ui.Key
import dev.backcourt.device.ui.Keyboard
import dev.backcourt.device.ui.MainThread
import dev.backcourt.device.ui.PageSource
import dev.backcourt.device.ui.UiNode
import dev.backcourt.device.ui.UiTree
import dev.backcourt.device.ui.W3cActions
import dev.backcourt.device.ui.screenshot
import org.json.JSONObject
import java.util.Base64
import java.util.UUID
import java.util.concurrent.ConcurrentHashMap

/** The routes of UiAutomator2's on-device server, with its request and reply shapes. */
internal class UiRoutes {
    @Volatile private var sessionId: String? = null
    private val settings = ConcurrentHashMap<String, Any>()
    private val actions = W3cActions()

    private val inSession: Routes = mapOf(
        "POST element" to { request -> reference(find(request).firstOrNull() ?: throw notFound(request)) },
        "POST elements" to { request -> find(request).map(::reference) },
        "GET element/active" to { reference(focusedElement()) },
        "POST element/*/click" to { Gestures.tap(Gestures.centreOf(it.element.bounds)) },
        "POST element/*/clear" to { Fields.setValue(it.element, "", replace = true) },
        "POST element/*/value" to { Fields.setValue(it.element, it.text("text"), it.optionalFlag("replace") == true) },
        "POST keys" to { Fields.setValue(focusedElement(), it.text("text"), it.optionalFlag("replace") == true) },
        "GET element/*/text" to { Fields.valueOf(it.element) },
        "GET element/*/name" to { it.element.description },
        "GET element/*/rect" to { rectangle(it.element.bounds) },
        "GET element/*/location" to { rectangle(it.element.bounds) - setOf("width", "height") },
        "GET element/*/size" to { rectangle(it.element.bounds) - setOf("x", "y") },
        "GET element/*/attribute/*" to { attribute(it.element, it.wildcards.last()) },
        "GET element/*/screenshot" to { base64(screenshot(it.element.bounds)) },
        "GET source" to { PageSource(MainThread.ask(UiTree::roots).orEmpty()).xml() },
        "GET screenshot" to { base64(screenshot()) },
        "POST frames" to { FrameHistory.start(on = true) },
        "GET frames/*" to { FrameHistory.pngAt(it.wildcards.last().toLong())?.let(::base64) },
        "GET orientation" to { orientation() },
        "POST orientation" to { rotate(it.text("orientation").uppercase()) },
        "GET rotation" to { mapOf("x" to 0, "y" to 0, "z" to if (Display.landscape) 90 else 0) },
        "POST rotation" to { rotate(orientationAt(it.body.getInt("z"))) },
        "POST back" to { Keyboard.press(KeyEvent.KEYCODE_BACK) },
        "POST actions" to { actions.play(it.body.getJSONArray("actions")) },
        "DELETE actions" to { actions.release() },
        "GET alert/text" to { Alert().text },
        "POST alert/accept" to { Alert().accept(it.optionalText("buttonLabel")) },
        "POST alert/dismiss" to { Alert().dismiss(it.optionalText("buttonLabel")) },
        "POST appium/device/press_keycode" to { Keyboard.press(it.key) },
        "POST appium/device/long_press_keycode" to { Keyboard.press(it.key, long = true) },
        "POST appium/device/get_clipboard" to { base64(Clipboard.text.toByteArray()) },
        "POST appium/device/set_clipboard" to ::setClipboard,
        // Each look-up reads the screen anew.
        "POST appium/reset_ax_cache" to { },
        "GET appium/settings" to { settings },
        "POST appium/settings" to { updateSettings(it.body.getJSONObject("settings")) },
        "GET appium/device/info" to { deviceInfo() },
        "GET appium/device/display_density" to { Display.DENSITY_DPI },
        "GET appium/device/pixel_ratio" to { Display.PIXEL_RATIO },
        "GET appium/device/system_bars" to { mapOf("statusBar" to 0) },
        "GET window/*/size" to { mapOf("width" to Display.width, "height" to Display.height) },
        "GET window/rect" to { rectangle(Display.bounds) },
    )

    val all: Routes = (inSession + GestureRoutes.all).mapKeys { it.key.replace(" ", " /session/*/") } + mapOf(
        "GET /status" to { mapOf("ready" to true, "message" to "The embedded device is ready.") },
        "GET /sessions" to { listOfNotNull(sessionId).map { mapOf("id" to it, "sessionId" to it) } },
        "POST /session" to { newSession() },
        "DELETE /session/*" to { sessionId = null },
    )

    private fun newSession(): Map<String, Any?> {
        sessionId = UUID.randomUUID().toString()
        settings.clear()
        FrameHistory.start(on = false)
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

    private fun reference(node: UiNode) = Elements.idOf(node).let { mapOf("ELEMENT" to it, Elements.W3C_KEY to it) }

    private fun attribute(node: UiNode, name: String): String? {
        val wanted = name.lowercase().let { ATTRIBUTE_ALIASES[it] ?: it }
        if (wanted in node.attributes) return node.attributes[wanted]?.toString()
        val known = node.attributes.keys.joinToString()
        throw Refusal("unknown command", "There is no attribute \"$name\". Use one of: $known.")
    }

    private fun orientation() = if (Display.landscape) "LANDSCAPE" else "PORTRAIT"

    private fun orientationAt(degrees: Int) = when (degrees) {
        0 -> "PORTRAIT"
        90 -> "LANDSCAPE"
        else -> unsupported("turns its screen only to 0 and 90 degrees, and not to $degrees")
    }

    private fun rotate(wanted: String): String {
        if (wanted !in setOf("LANDSCAPE", "PORTRAIT")) invalidArgument("The orientation must be LANDSCAPE or PORTRAIT.")
        ActivityStack.rotate(wanted == "LANDSCAPE")
        MainThread.settle()
        return orientation().takeIf { it == wanted }
            ?: throw Refusal("invalid element state", "The screen cannot turn to $wanted: the activity has locked it.")
    }

    private fun setClipboard(request: RouteRequest) {
        val type = request.optionalText("contentType") ?: "plaintext"
        if (!type.equals("plaintext", ignoreCase = true)) invalidArgument("The clipboard takes only plaintext.")
        val text = Base64.getMimeDecoder().decode(request.text("content")).decodeToString()
        Clipboard.set(ClipData.newPlainText(request.optionalText("label") ?: text.take(CLIP_LABEL_LENGTH), text))
        MainThread.settle()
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

    private val RouteRequest.element get() = Elements.get(wildcards[1])

    private val RouteRequest.key
        get() = with(body) {
            Key(getInt("keycode"), optInt("metastate"), optInt("flags"), optInt("source", InputDevice.SOURCE_KEYBOARD))
        }

    private companion object {
        const val CLIP_LABEL_LENGTH = 10
        val ATTRIBUTE_ALIASES = mapOf(
            "classname" to "class",
            "contentdescription" to "content-desc",
            "resourceid" to "resource-id",
            "longclickable" to "long-clickable",
            "name" to "text",
        )
    }
}
