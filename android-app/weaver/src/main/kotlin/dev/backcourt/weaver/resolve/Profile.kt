package dev.backcourt.weaver.resolve

import com.android.tools.smali.dexlib2.iface.reference.FieldReference

/** Knows how to find one HTTP client in an app: by name, or else by the texts and call shapes that a minifier leaves. */
internal interface Profile {
    /** One result for each copy of the client, since an SDK may bring its own. */
    fun resolve(app: AppCode): List<Resolution>

    /** What keeps the client's traffic at the mock, whether or not it can be followed. */
    fun routingPatches(app: AppCode): List<Patch> = emptyList()

    /** Packages, such as `Lcom/android/volley/`, that have lost names which the probe's annotated hooks rely on. */
    fun unsafePackages(app: AppCode): List<String> = emptyList()
}

internal sealed interface Resolution {
    /** A `Client` of harness/trace/clients.ts, or the plain name of one that has no adapter. */
    val client: String

    /** A class of this copy, by which a user can tell it from another. */
    val place: String

    /** [types], [fields] and [texts] are what the adapter reads through the probe's `Symbols`. */
    class Hooked(
        override val client: String,
        override val place: String,
        val patches: List<Patch> = emptyList(),
        val types: Map<String, String> = emptyMap(),
        val fields: Map<String, FieldReference> = emptyMap(),
        val texts: Map<String, String> = emptyMap(),
    ) : Resolution

    /** [why] completes "is seen by the server only, because". */
    class LeftAlone(override val client: String, override val place: String, val why: String) : Resolution
}

/** Something that a profile needs is missing, or fits more than one place. */
internal class Unresolved(why: String) : Exception(why)

/** An ambiguous match is no match. */
internal fun <T : Any> Iterable<T>.theOnly(what: String): T {
    val found = distinct()
    if (found.size > 1) throw Unresolved("${found.size} places in its code could be $what")
    return found.singleOrNull() ?: missing(what)
}

internal fun missing(what: String): Nothing = throw Unresolved("$what was not found in its code")

internal inline fun hookOrLeave(client: String, place: String, resolve: () -> Resolution.Hooked): Resolution = try {
    resolve()
} catch (doubt: Unresolved) {
    Resolution.LeftAlone(client, place, doubt.message.orEmpty())
} catch (fault: RuntimeException) {
    Resolution.LeftAlone(client, place, "its code has a shape that the weaver does not know ($fault)")
}

/** For a part that the adapter can do without, by giving less evidence. */
internal inline fun <T> optional(resolve: () -> T): T? = try {
    resolve()
} catch (_: Unresolved) {
    null
}
