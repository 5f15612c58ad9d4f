package dev.backcourt.weaver.volley

import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.theOnly

/** `BasicNetwork`'s call of its HTTP stack. It is the call that takes a request, and whose reply is compared with 304. */
internal class Network(private val markers: Markers) : Part {
    private val app = markers.app

    /** Each such call, with the way from its reply to the status. An app may have a copy of `BasicNetwork`. */
    private val calls: List<Pair<Place, Reading>> = app.callersOf(STOPWATCH).flatMap(::stackCallsIn)
    private val status = calls.map { it.second }.theOnly("the call of its HTTP stack")

    /** The code of the stacks, with what they pass a request or a connection on to. */
    val stackCode: List<Code> = generateSequence(calls.flatMap { (place, _) -> calledAt(place.code, place.index) }) {
        it.flatMap { code -> code.indices.filter { at -> passesOn(code, at) }.flatMap { at -> calledAt(code, at) } }
            .distinct()
    }.take(STACK_DEPTH).flatten().distinct().toList()

    /** The code that reads a reply's body is among this. */
    val readingCode: List<Code> =
        calls.flatMap { (place, _) -> place.code.indices.flatMap { calledAt(place.code, it) } + place.code }

    override val patches = calls.map { wrap(it.first) }

    override val symbols = mapOf(
        "status" to status,
        "timeoutMs" to markers.users.flatMap(::timeoutsIn).distinct().singleOrNull(),
        "hasClientError" to true.takeIf { calls.any { (place, _) -> hasClientError(place.code) } },
    )

    private fun stackCallsIn(code: Code): List<Pair<Place, Reading>> {
        if (code.indices.none { code.numberAt(it) == NOT_MODIFIED }) return emptyList()
        return code.indices.filter(code::isTest).map(code::testedAt)
            .filter { tested -> tested.any { code.numberAt(it) == NOT_MODIFIED } }
            .flatten().map { app.trace(code, it) }
            .filter { (root, reading) -> reading.steps.isNotEmpty() && isStackCall(code, root) }
            .map { (root, reading) -> Place(code, root!!) to reading }.distinct()
    }

    private fun isStackCall(code: Code, origin: Int?) = origin != null && markers.takesRequest(code, origin)

    private fun passesOn(code: Code, index: Int) =
        code.callAt(index)?.parameterTypes.orEmpty().any { it == markers.request || it.endsWith("URLConnection;") }

    private fun calledAt(code: Code, index: Int): List<Code> {
        val call = code.callAt(index)?.takeIf { app.hierarchy[it.definingClass] != null } ?: return emptyList()
        return app.hierarchy.withSubtypes(call.definingClass).mapNotNull {
            app.codeOf(ImmutableMethodReference(it, call.name, call.parameterTypes, call.returnType))
        }
    }

    /** R8 drops the headers if no stack reads them. The timeline then joins by URL. */
    private fun wrap(place: Place): Patch {
        val types = place.code.argumentTypesAt(place.index)
        val headers = types.indices.singleOrNull { types[it] in HEADER_TYPES }
        return Patch.Wrap(
            place.code.callAt(place.index)!!,
            place.site,
            listOf(types.indexOf(markers.request)),
            app.volleyHook("attempt"),
            app.volleyHook("answered"),
            app.volleyHook("failed"),
            headers?.let { Patch.Exchange(it, app.volleyHook("tagged")) },
        )
    }

    /** The number that goes into the marker `socket-timeout-giveup [timeout=2500]`. */
    private fun timeoutsIn(code: Code): List<Reading> = code.indices
        .filter { code.textAt(it)?.contains("-timeout-giveup [timeout=") == true }
        .mapNotNull { text -> markers.callsIn(code).firstOrNull { it > text } }
        .flatMap { markers.leadingTo(Place(code, it)) }
        .filter { code.callAt(it) != null }.flatMap(code::operandOrigins)
        .mapNotNull { app.readingAt(code, it, markers.request) }.filter { it.isInt }

    /** Every Volley with a stack of its own type has. One on Apache's types has if it knows where 4xx ends. */
    private fun hasClientError(code: Code) =
        !status.owner.startsWith("Lorg/apache/") || code.indices.any { code.numberAt(it) == LAST_4XX }

    private companion object {
        val STOPWATCH =
            ImmutableMethodReference("Landroid/os/SystemClock;", "elapsedRealtime", emptyList<String>(), "J")
        val HEADER_TYPES = setOf("Ljava/util/Map;", "Ljava/util/HashMap;")
        const val NOT_MODIFIED = 304
        const val LAST_4XX = 499
        const val STACK_DEPTH = 4
    }
}
