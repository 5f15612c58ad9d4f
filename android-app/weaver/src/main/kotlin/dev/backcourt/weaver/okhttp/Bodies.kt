package dev.backcourt.weaver.okhttp

import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.theOnly

/** Okio's `Source`, through which every version reads and closes a reply's body, however its own bookkeeping differs. */
internal class Bodies(private val app: AppCode, private val messages: Messages) : Part {
    private val body = app.codeIn(messages.responseType).filter { it.reference.name == "close" }
        .flatMap { code -> code.indices.mapNotNull { app.fieldBehind(code, it) } }
        .filter { it.definingClass == messages.responseType }.theOnly("a response's body")

    /** `RealBufferedSource` prints as "buffer(...)". The sink that does too wraps nothing that reads. */
    private val buffered = app.withText("buffer(").flatMap { messages.fieldsOf(it.reference.definingClass) }
        .filter { readsOf(it.type).isNotEmpty() }

    /** Where an app has several copies of Okio, a body's signatures tell which is this OkHttp's. */
    private val inner = buffered.singleOrNull() ?: run {
        val given = app.hierarchy[body.type]?.methods?.flatMap { app.hierarchy.withSubtypes(it.returnType) }.orEmpty()
        buffered.filter { it.definingClass in given }.theOnly("the source of a body")
    }

    override val fields = mapOf("body" to body, "source" to inner)

    private val read = readsOf(inner.type).theOnly("a source's read")
    private val closers = app.hierarchy.withSubtypes(inner.type).flatMap(app::codeIn)
        .filter { it.reference.name == "close" && it.parameters.size == 1 }

    override val patches = closers.map { Patch.Enter(it.reference, it.parameters, hook("closing")) } +
        Patch.Wrap(read, null, listOf(0), hook("reading"), hook("read"), hook("failed"))

    private fun hook(name: String) = app.hook("okhttp/Bodies", name)

    /** `long read(Buffer, long)` of an interface, with its parameters in either order. */
    private fun readsOf(type: String) = app.hierarchy[type]?.virtualMethods?.toList().orEmpty()
        .filter { it.implementation == null && it.returnType == "J" && it.parameters.size == 2 }
        .map(ImmutableMethodReference::of)
        .filter { read -> read.parameterTypes.count { it.toString() == "J" } == 1 }
}
