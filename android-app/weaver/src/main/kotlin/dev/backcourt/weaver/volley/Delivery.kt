package dev.backcourt.weaver.volley

import com.android.tools.smali.dexlib2.Opcode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.missing
import dev.backcourt.weaver.resolve.optional
import dev.backcourt.weaver.resolve.theOnly

/**
 * The task that hands a `Response` to its request. The calls that do so are often inlined, but before either it always
 * asks whether there is an error.
 */
internal class Delivery(private val markers: Markers) : Part {
    private val app = markers.app
    private val done = markers.placesOf(Markers.DONE).theOnly("the delivery of a response")
    private val code = done.code
    private val cancellation = markers.placesOf("canceled-at-delivery").firstOrNull { it.code == code }
    private val recipient = fromTask(markers.requestAt(done)) ?: missing("the request of a delivery")

    /** Each instruction that reads from what the task holds beside the request, with what it reads. */
    private val reads: Map<Int, Reading> = code.indices.mapNotNull { index ->
        val steps = fromTask(index)?.steps?.takeIf { it.size == 2 && it.first() != recipient.steps.first() }
        steps?.let { index to Reading(it.drop(1)) }
    }.toMap()

    private val question: Int = reads.keys.firstOrNull { read ->
        val precedesCancellation = cancellation != null && cancellation.index in code.reachedFrom(read)
        !precedesCancellation && done.index !in code.reachedFrom(0) { it == read }
    } ?: missing("the test for an error")

    val response: String = reads.getValue(question).owner

    private val error: Reading = reads.getValue(question).let { asked ->
        val isSuccess = code.callAt(question)?.let(app::codeOf)
        val candidates = isSuccess?.let { app.readingsIn(it, response) } ?: listOf(asked)
        candidates.filter(::mayBeError).theOnly("Response.error")
    }

    /** Null if it cannot be told when a request is cancelled. R8 removes the test if none can be. */
    private val cancelPatches: List<Patch>? = if (cancellation == null) emptyList() else optional(::findCancels)

    override val patches = cancelPatches.orEmpty() + listOf(
        Patch.Enter(code.reference, code.parameters.take(1), app.volleyHook("runningDelivery")),
        Patch.Observe(code.site(question), code.operandsAt(question), app.volleyHook("delivering")),
    )

    override val symbols = mapOf(
        "recipient" to recipient,
        "error" to error,
        "result" to reads.values.distinct().singleOrNull { it.owner == response && it != error && !it.isInt },
        "showsCancelling" to cancelPatches?.let { true },
    )

    private fun fromTask(origin: Int?): Reading? = app.trace(code, origin)
        .takeIf { (root, reading) -> root == Code.parameterOrigin(0) && reading.steps.isNotEmpty() }?.second

    /** In a class that R8 merged, a field may be of type `Object`. */
    private fun mayBeError(reading: Reading) = reading.type == "Ljava/lang/Object;" ||
        app.withParents(reading.type).lastOrNull()?.superclass == "Ljava/lang/Exception;"

    /** `cancel` may be inlined anywhere, so each place that sets its flag is hooked. */
    private fun findCancels(): List<Patch> {
        val flag = code.guardsOf(cancellation!!.index).flatMap(code::testedAt).mapNotNull { app.fieldBehind(code, it) }
            .filter { it.definingClass == markers.request }.theOnly("Request.mCanceled")
        return app.usersOf(flag).flatMap { user ->
            user.indices.filter { user.opcodeAt(it) == Opcode.IPUT_BOOLEAN && user.fieldAt(it) == flag }
                .filter { user.numberAt(user.originOf(it, user.registerAt(it))) == 1 }
                .map { Patch.Observe(user.site(it), user.operandsAt(it), app.volleyHook("cancel")) }
        }
    }
}
