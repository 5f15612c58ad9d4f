package dev.backcourt.weaver.okhttp

import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.takenTypes
import dev.backcourt.weaver.resolve.theOnly

/** `writeRequestHeaders` of the interface that HTTP/1 and HTTP/2 share. The app's listener is given the request next. */
internal class Codec(app: AppCode, messages: Messages) : Part {
    private val write = app.withText("state: ")
        .flatMap { app.hierarchy[it.reference.definingClass]?.interfaces.orEmpty() }
        .flatMap { app.hierarchy[it]?.virtualMethods?.toList().orEmpty() }
        .filter { it.returnType == "V" && it.takenTypes == listOf(messages.requestType) }
        .map(ImmutableMethodReference::of)
        .theOnly("the writing of a request's headers")

    override val patches = listOf(
        Patch.Wrap(
            write,
            site = null,
            arguments = emptyList(),
            app.hook("okhttp/Stages", "writingHeaders"),
            app.hook("okhttp/Stages", "wroteHeaders"),
            app.hook("okhttp/Stages", "failedToWriteHeaders"),
        ),
    )
}
