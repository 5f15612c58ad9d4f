package dev.backcourt.weaver.volley

import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Profile
import dev.backcourt.weaver.resolve.Resolution

/** A Volley that has kept its names is hooked by the probe's annotations, and needs no patch from here. */
internal object VolleyProfile : Profile {
    private const val CLIENT = "volley"
    private const val PACKAGE = "Lcom/android/volley/"
    private val NEEDED = mapOf(
        "Request" to listOf("addMarker", "finish", "getUrl", "getCacheKey", "getTimeoutMs", "shouldCache"),
        "RequestQueue" to listOf("add", "start"),
    )

    /** A minifier renames classes and methods, but leaves this marker's text. */
    private const val MARKER = "network-queue-take"

    override fun resolve(app: AppCode): List<Resolution> {
        fun methodsOf(type: String) = app.hierarchy["$PACKAGE$type;"]?.methods?.map { it.name }.orEmpty()
        val hasNames = NEEDED.all { (type, methods) -> methodsOf(type).containsAll(methods) }
        val renamed = app.withText(MARKER).map { it.reference.definingClass }.distinct()
            .filterNot { hasNames && it.startsWith(PACKAGE) }
        return listOf(Resolution.Hooked(CLIENT, "${PACKAGE}RequestQueue;")).filter { hasNames } +
            renamed.map { Resolution.LeftAlone(CLIENT, it, "a minifier has renamed it") }
    }
}
