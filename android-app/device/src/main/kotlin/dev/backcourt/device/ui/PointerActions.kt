package dev.backcourt.device.ui

import android.graphics.PointF
import dev.backcourt.device.system.invalidArgument
import org.json.JSONArray
import org.json.JSONObject

/** Plays W3C actions for one pointer, in real time, so that long presses and flings work as on a phone. */
internal class PointerActions {
    private var position = PointF()
    private var finger: Finger? = null

    fun play(sources: JSONArray) {
        val active = sources.objects().filter { source -> source.steps().any { it.optString("type") != "pause" } }
        if (active.size > 1 || active.any { it.optString("type") != "pointer" }) {
            invalidArgument("The embedded device plays the actions of one pointer. To type, use setValue or pressKey.")
        }
        active.flatMap { it.steps() }.forEach(::play)
        MainThread.settle()
    }

    fun release() {
        finger?.lift(position.x, position.y)
        finger = null
    }

    private fun play(step: JSONObject) {
        when (val type = step.optString("type")) {
            "pause" -> Thread.sleep(step.optLong("duration"))
            "pointerDown" -> finger = Finger(position.x, position.y)
            "pointerUp", "pointerCancel" -> release()
            "pointerMove" -> move(destinationOf(step), step.optLong("duration"))
            else -> invalidArgument("\"$type\" is not a pointer action.")
        }
    }

    private fun move(to: PointF, durationMs: Long) {
        val from = position
        position = to
        val touching = finger ?: return
        val steps = (durationMs / STEP_MS).coerceAtLeast(2)
        val beganMs = touching.elapsedMs
        for (step in 1..steps) {
            val dueMs = beganMs + durationMs * step / steps
            Thread.sleep((dueMs - touching.elapsedMs).coerceAtLeast(0))
            touching.moveTo(from.x + (to.x - from.x) * step / steps, from.y + (to.y - from.y) * step / steps)
        }
    }

    private fun destinationOf(step: JSONObject): PointF {
        val origin = when (val named = step.opt("origin")) {
            null, "viewport" -> PointF()
            "pointer" -> position
            is JSONObject -> Gestures.centreOf(Elements.get(named.getString(named.keys().next())).bounds)
            else -> Gestures.centreOf(Elements.get("$named").bounds)
        }
        return PointF(origin.x + step.optDouble("x", 0.0).toFloat(), origin.y + step.optDouble("y", 0.0).toFloat())
    }

    private fun JSONObject.steps() = getJSONArray("actions").objects()

    private fun JSONArray.objects() = List(length(), ::getJSONObject)

    private companion object {
        const val STEP_MS = 16
    }
}
