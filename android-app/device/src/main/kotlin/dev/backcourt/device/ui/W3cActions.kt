package dev.backcourt.device.ui

import android.graphics.PointF
import android.view.KeyEvent
import dev.backcourt.device.system.invalidArgument
import org.json.JSONArray
import org.json.JSONObject

/**
 * Plays W3C actions in real time, so that long presses work as on a phone. As in UiAutomator2, every pointer is a
 * finger, and each source keeps its own time: sources are in step only where their durations add up alike.
 */
internal class W3cActions {
    /** Something to do at a time since the chain began. */
    private class Cue(val atMs: Long, val play: () -> Unit = {})

    private val touch = Touch()
    private val positions = HashMap<Int, PointF>()

    @Synchronized
    fun play(chain: JSONArray) {
        val keys = W3cKeys()
        var fingers = 0
        val cues = chain.objects().flatMap { source ->
            val steps = withoutCancelled(source.getJSONArray("actions").objects())
            when (val type = source.optString("type")) {
                "pointer" -> fingers++.let { finger ->
                    schedule(steps) { step, atMs -> pointerCues(finger, step, atMs) }
                }

                "key" -> schedule(steps) { step, atMs -> listOf(Cue(atMs, keyCue(keys, step))) }

                "none" -> schedule(steps) { step, _ -> refuseStep(step, type) }

                else -> invalidArgument("Android takes actions of the types pointer, key and none, not \"$type\".")
            }
        }
        touch.catchUp()
        var nowMs = 0L
        for (cue in cues.sortedBy { it.atMs }) {
            touch.pause(cue.atMs - nowMs)
            nowMs = cue.atMs
            cue.play()
        }
        Gestures.settleAfter(touch)
    }

    @Synchronized
    fun release() {
        if (!touch.isOnScreen) return
        touch.liftAll()
        Gestures.settleAfter(touch)
    }

    private fun schedule(steps: List<JSONObject>, cuesOf: (JSONObject, Long) -> List<Cue>): List<Cue> = buildList {
        for (step in steps) {
            val atMs = lastOrNull()?.atMs ?: 0
            if (step.optString("type") == "pause") add(Cue(atMs + step.durationMs)) else addAll(cuesOf(step, atMs))
        }
    }

    private fun keyCue(keys: W3cKeys, step: JSONObject) = when (step.optString("type")) {
        "keyDown" -> keys.prepare(KeyEvent.ACTION_DOWN, step.optString("value"))
        "keyUp" -> keys.prepare(KeyEvent.ACTION_UP, step.optString("value"))
        else -> refuseStep(step, "key")
    }

    private fun pointerCues(finger: Int, step: JSONObject, atMs: Long): List<Cue> {
        val position = positions[finger] ?: PointF()
        return when (step.optString("type")) {
            "pointerDown" -> listOf(Cue(atMs) { press(finger, position) })
            "pointerUp" -> listOf(Cue(atMs) { if (touch.isDown(finger)) touch.lift(finger, position) })
            "pointerMove" -> moveCues(finger, Stroke(position, destinationOf(step, position)), atMs, step.durationMs)
            else -> refuseStep(step, "pointer")
        }
    }

    /** A wait within one gesture could make two of it. */
    private fun press(finger: Int, point: PointF) {
        if (!touch.isOnScreen && !touch.makesDoubleTap(point)) MainThread.awaitFrames()
        touch.press(finger, point)
    }

    /** UiAutomator2 sends no event for a move that takes no time. */
    private fun moveCues(finger: Int, stroke: Stroke, atMs: Long, durationMs: Long): List<Cue> {
        positions[finger] = stroke.to
        val count = if (durationMs == 0L) 0 else (durationMs / STEP_MS).coerceAtLeast(2)
        return (1..count).map { step ->
            Cue(atMs + durationMs * step / count) {
                if (touch.isDown(finger)) touch.move(mapOf(finger to stroke.at(step.toFloat() / count)))
            }
        }
    }

    private fun destinationOf(step: JSONObject, position: PointF): PointF {
        val origin = when (val named = step.opt("origin")) {
            null, "viewport" -> PointF()
            "pointer" -> position
            is JSONObject -> Gestures.centreOf(Elements.get(named).bounds)
            else -> Gestures.centreOf(Elements.get("$named").bounds)
        }
        return PointF(origin.x + step.optDouble("x", 0.0).toFloat(), origin.y + step.optDouble("y", 0.0).toFloat())
    }

    /** To UiAutomator2, `pointerCancel` takes back the step before it. */
    private fun withoutCancelled(steps: List<JSONObject>) = steps.filterIndexed { index, step ->
        listOfNotNull(step, steps.getOrNull(index + 1)).none { it.optString("type") == "pointerCancel" }
    }

    private fun refuseStep(step: JSONObject, source: String): Nothing =
        invalidArgument("\"${step.optString("type")}\" is not an action for a source of the type $source.")

    private val JSONObject.durationMs: Long
        get() = optLong("duration", -1).takeIf { it in 0..LONGEST_STEP_MS }
            ?: invalidArgument("A ${optString("type")} action needs a duration from 0 to $LONGEST_STEP_MS ms.")

    private fun JSONArray.objects() = List(length(), ::getJSONObject)

    private companion object {
        const val STEP_MS = 16
        const val LONGEST_STEP_MS = 600_000
    }
}
