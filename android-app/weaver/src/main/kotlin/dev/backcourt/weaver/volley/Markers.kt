package dev.backcourt.weaver.volley

import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.missing
import dev.backcourt.weaver.resolve.theOnly

/** One copy's `Request.addMarker`, `Request.finish`, and their calls. All the rest is found by its place among these. */
internal class Markers(val app: AppCode, private val addMarker: MethodReference) : Part {
    val request: String = addMarker.definingClass

    /** Each method that adds a marker. */
    val users: List<Code> = app.callersOf(addMarker)

    val finish: Code = app.withText(DONE).flatMap { code -> receiversOf(app, code, DONE) }
        .filter { it.reference.definingClass == request && it.reference != addMarker }.theOnly("Request.finish")

    private val finishers = app.callersOf(finish.reference)

    override val patches = listOf(enter(app.codeOf(addMarker)!!, "marker"), enter(finish, "finish"))
    override val symbols = emptyMap<String, Any?>()

    init {
        for (marker in NEEDED) if (placesOf(marker).isEmpty()) missing("the marker $marker")
    }

    /** Where control has got to when it logs [marker]. ProGuard may let two markers share one call. */
    fun placesOf(marker: String): List<Place> = (users + finishers).distinct().flatMap { code ->
        callsIn(code).flatMap { call ->
            val texts = code.originsOf(call, textRegister(code, call))
            texts.filter { code.textAt(it) == marker }.map { Place(code, if (texts.size == 1) call else it) }
        }
    }

    fun codeWith(marker: String): List<Code> = placesOf(marker).map { it.code }.distinct()

    /** The calls of either method. */
    fun callsIn(code: Code): List<Int> = code.indices.filter { isMarking(code, it) }

    /** The instructions between the marker before and [place]. */
    fun leadingTo(place: Place): Set<Int> = place.code.leadingTo(place.index) { isMarking(place.code, it) }

    /** The origin of the request that the first call at or after [place] marks. */
    fun requestAt(place: Place): Int? = with(place.code) {
        val call = callsIn(this).first { it >= place.index }
        operandOrigins(call)[argumentTypesAt(call).indexOf(request)]
    }

    fun takesRequest(code: Code, index: Int) = request in code.argumentTypesAt(index)

    private fun isMarking(code: Code, index: Int): Boolean {
        val call = code.callAt(index) ?: return false
        return call.definingClass == request && STRING in call.parameterTypes && call.returnType == "V" &&
            (call == addMarker || code.operandOrigins(index).any { code.textAt(it) in ENDINGS })
    }

    private fun enter(code: Code, hook: String): Patch {
        val types = Code.argumentTypes(code.reference, MethodUtil.isStatic(code.method))
        val registers = listOf(request, STRING).map { code.parameters[types.indexOf(it)] }
        return Patch.Enter(code.reference, registers, app.volleyHook(hook))
    }

    private fun textRegister(code: Code, call: Int) = code.operandsAt(call)[code.argumentTypesAt(call).indexOf(STRING)]

    companion object {
        const val NETWORK_TAKE = "network-queue-take"
        const val DONE = "done"
        const val STRING = "Ljava/lang/String;"
        private val NEEDED = listOf("add-to-queue", "cache-queue-take", "network-http-complete", "post-error")
        private val ENDINGS = setOf(
            DONE,
            "not-modified",
            "canceled-at-delivery",
            "cache-discard-canceled",
            "network-discard-cancelled",
        )

        fun addMarkerIn(app: AppCode, dispatcher: Code): MethodReference? =
            receiversOf(app, dispatcher, NETWORK_TAKE).singleOrNull()?.reference

        /** The methods of a request that [code] passes this text to. Were they inlined, a MarkerLog would get it. */
        private fun receiversOf(app: AppCode, code: Code, text: String): List<Code> = code.indices.filter { index ->
            val owner = code.callAt(index)?.definingClass
            owner != null && code.argumentTypesAt(index).sorted() == listOf(owner, STRING).sorted() &&
                code.operandsAt(index).any { code.originsOf(index, it).any { from -> code.textAt(from) == text } } &&
                "Ljava/lang/Comparable;" in app.hierarchy[owner]?.interfaces.orEmpty()
        }.mapNotNull { app.codeOf(code.callAt(it)!!) }.distinct()
    }
}
