package dev.backcourt.device.ui

import android.view.View
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.system.Refusal
import org.json.JSONObject
import java.lang.ref.WeakReference
import java.util.WeakHashMap

/** Finds elements and remembers them by id. An id stays the same for as long as its view lives. */
internal object Elements {
    const val W3C_KEY = "element-6066-11e4-a52e-4f735466cecf"
    private const val TOAST_ID = "toast"
    private const val PRUNE_EVERY = 256
    private val qualifiedId = Regex("[a-zA-Z_][a-zA-Z0-9._]*:[^/]+/\\S+")
    private val numbers = WeakHashMap<View, Int>()
    private val views = HashMap<Int, WeakReference<View>>()
    private var lastNumber = 0

    /** UiAutomator2's `disableIdLocatorAutocompletion`, turned round. */
    @Volatile var completeIds = true

    fun find(strategy: String, selector: String, scopeId: String?): List<UiNode> {
        if (strategy == "-android uiautomator") return UiAutomatorQuery(selector, scopeId).run()
        val matches: (UiNode) -> Boolean = when (strategy) {
            "id" -> qualify(selector).let { id -> { it.resourceId == id } }
            "accessibility id" -> { node -> node.description == selector }
            "class name" -> { node -> node.className == selector }
            "xpath" -> return within(scopeId) { PageSource(it).select(selector, it.first().takeIf { scopeId != null }) }
            else -> throw Refusal("invalid selector", "The locator strategy \"$strategy\" is not supported.")
        }
        return all(scopeId).filter(matches)
    }

    fun all(scopeId: String? = null): List<UiNode> = within(scopeId) { it.flatMap(UiNode::withDescendants) }

    /** Runs [search] over the element with this id, or with no id over the whole screen. */
    fun within(scopeId: String?, search: (List<UiNode>) -> List<UiNode>): List<UiNode> {
        val roots = if (scopeId == null) MainThread.ask(UiTree::roots).orEmpty() else listOf(get(scopeId))
        return if (roots.isEmpty()) emptyList() else search(roots)
    }

    @Synchronized
    fun idOf(node: UiNode): String {
        val view = node.view ?: return TOAST_ID
        val number = numbers.getOrPut(view) {
            if (++lastNumber % PRUNE_EVERY == 0) views.values.removeIf { it.get() == null }
            views[lastNumber] = WeakReference(view)
            lastNumber
        }
        return "${AppProcess.latestPid}_${number}_${node.virtualId}"
    }

    /** The element as it is now. */
    fun get(id: String): UiNode =
        MainThread.ask { if (id == TOAST_ID) UiTree.roots().find { it.view == null } else read(id) }
            ?: throw Refusal("stale element reference", "The element $id is no longer on the screen.")

    /** [reference] is an element as WebDriver writes one. */
    fun get(reference: JSONObject): UiNode = get(reference.optString(W3C_KEY, reference.optString("ELEMENT")))

    private fun read(id: String): UiNode? {
        val (pid, number, virtualId) = id.split('_').mapNotNull(String::toIntOrNull).takeIf { it.size == 3 }
            ?: return null
        val view = synchronized(this) { views[number]?.get() }
        val shown = pid == AppProcess.latestPid && view?.windowVisibility == View.VISIBLE
        return if (shown) UiTree.read(view, virtualId) else null
    }

    private fun qualify(id: String) =
        if (!completeIds || qualifiedId.matches(id)) id else "${AppProcess.current?.packageName}:id/$id"
}
