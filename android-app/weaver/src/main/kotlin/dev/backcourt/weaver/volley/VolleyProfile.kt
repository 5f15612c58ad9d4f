package dev.backcourt.weaver.volley

import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.Profile
import dev.backcourt.weaver.resolve.Resolution
import dev.backcourt.weaver.resolve.hookOrLeave
import dev.backcourt.weaver.resolve.missing
import dev.backcourt.weaver.resolve.optional

/**
 * A Volley that has kept its names is hooked by the probe's annotations, and needs no patch from here. Any other is
 * found by the texts of its markers, which no minifier changes.
 */
internal object VolleyProfile : Profile {
    private const val CLIENT = "volley"

    /** HurlStack's. It is still there when R8 has taken the markers out along with the logging. */
    private const val STACK_TEXT = "Could not retrieve response code from HttpUrlConnection."

    override fun resolve(app: AppCode): List<Resolution> {
        val hasNames = Names.areKept(app.hierarchy)

        fun renamedWith(text: String) =
            app.withText(text).filterNot { hasNames && it.reference.definingClass.startsWith(Names.PACKAGE) }

        val named = listOf(Resolution.Hooked(CLIENT, "${Names.PACKAGE}RequestQueue;")).filter { hasNames }
        val copies = renamedWith(Markers.NETWORK_TAKE).groupBy { Markers.addMarkerIn(app, it) ?: it.reference }
            .filterKeys { !hasNames || it.definingClass != "${Names.PACKAGE}Request;" }
        val minified = copies.values.map { dispatchers ->
            val place = dispatchers.first().reference.definingClass
            hookOrLeave(CLIENT, place) { hook(app, dispatchers.first(), place) }
        }
        return (named + minified.map { unlessMerged(it, minified) }).ifEmpty {
            renamedWith(STACK_TEXT).filter { app.withText("Bad URL ").isNotEmpty() }.take(1).map {
                Resolution.LeftAlone(CLIENT, it.reference.definingClass, "a minifier has removed its markers")
            }
        }
    }

    override fun unsafePackages(app: AppCode) = listOf(Names.PACKAGE).filterNot { Names.areKept(app.hierarchy) }

    /** The probe tells copies apart by their classes, and R8 may merge one copy's with another's. */
    private fun unlessMerged(copy: Resolution, all: List<Resolution>): Resolution {
        fun typesOf(one: Resolution) = (one as? Resolution.Hooked)?.types?.values.orEmpty()
        if ((all - copy).flatMap(::typesOf).none { it in typesOf(copy) }) return copy
        return Resolution.LeftAlone(CLIENT, copy.place, "a minifier has merged its classes with another Volley's")
    }

    private fun hook(app: AppCode, dispatcher: Code, place: String): Resolution.Hooked {
        val markers = Markers(app, Markers.addMarkerIn(app, dispatcher) ?: missing("Request.addMarker"))
        val delivery = Delivery(markers)
        val network = Network(markers)
        val dispatchers = Dispatchers(markers, delivery.response)
        val request = Request(markers, network, dispatchers)
        val pool = optional { Pool(app, network) }
        val parts = listOfNotNull(markers, delivery, network, dispatchers, request, pool)
        val types = mapOf("request" to markers.request, "response" to delivery.response) +
            listOfNotNull(dispatchers.entry?.let { "cacheEntry" to it }, pool?.let { "pool" to it.type })
        val texts = parts.flatMap { it.symbols.entries }.filter { it.value != null }
        return Resolution.Hooked(
            CLIENT,
            place,
            parts.flatMap { it.patches },
            types,
            texts = texts.associate { it.key to "${it.value}" },
        )
    }
}

/** What was found of one part of a minified Volley. */
internal interface Part {
    val patches: List<Patch>

    /** By the names that the probe's `Copy` reads. One that is null was not found, and is not needed. */
    val symbols: Map<String, Any?>
}

internal fun AppCode.volleyHook(name: String) = hook("volley/MinifiedHooks", name)
