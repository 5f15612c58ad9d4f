package dev.backcourt.weaver.okhttp

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.iface.reference.FieldReference
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableFieldReference
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.missing
import dev.backcourt.weaver.resolve.theOnly

/** `Request`, `Response` and `Headers`. Their `toString` says which field is which, even in a class shared with strangers. */
internal class Messages(private val app: AppCode, chain: Chain) : Part {
    val responseType = chain.responseType

    private val requestText = chain.requestText
    val requestType: String = requestText.reference.definingClass

    private val responseText = app.withText(RESPONSE).filter { it.reference.definingClass == responseType }
        .theOnly("the class of a response")
    val status = fieldAfter(responseText, RESPONSE, ", code=")

    override val fields = mapOf(
        "method" to fieldAfter(requestText, REQUEST, REQUEST),
        "url" to fieldAfter(requestText, REQUEST, ", url="),
        "status" to status,
        "headers" to fieldsOf(responseType).map { it.type }.filter { it != requestType }
            .flatMap(::fieldsOf).filter(::holdsTexts).theOnly("a message's headers"),
    )

    fun fieldsOf(type: String): List<FieldReference> =
        app.hierarchy[type]?.instanceFields?.map(ImmutableFieldReference::of).orEmpty()

    private fun holdsTexts(field: FieldReference) =
        field.type == TEXTS || (field.type == OBJECT && isCastToTexts(field))

    private fun isCastToTexts(field: FieldReference) = app.codeIn(field.definingClass).any { code ->
        code.indices.any {
            code.opcodeAt(it) == Opcode.CHECK_CAST && code.typeAt(it) == TEXTS &&
                code.fieldAt(code.originOf(it, code.registerAt(it))) == field
        }
    }

    /** The field that is appended next after [label], in the text that begins with [start]. */
    private fun fieldAfter(code: Code, start: String, label: String): FieldReference {
        val appended = code.indices.filter { code.callAt(it) != null }.flatMap(code::operandOrigins)
            .dropWhile { code.textAt(it) != start }.dropWhile { code.textAt(it) != label }.drop(1)
            .takeWhile { code.textAt(it) == null }
        val fields = appended.mapNotNull { app.fieldBehind(code, it) }
        return fields.find { it.definingClass == code.reference.definingClass } ?: missing("the field after \"$label\"")
    }

    companion object {
        const val REQUEST = "Request{method="
        private const val RESPONSE = "Response{protocol="
        private const val TEXTS = "[Ljava/lang/String;"
        private const val OBJECT = "Ljava/lang/Object;"
    }
}
