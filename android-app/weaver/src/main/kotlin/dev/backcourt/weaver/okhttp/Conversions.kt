package dev.backcourt.weaver.okhttp

import com.android.tools.smali.dexlib2.Opcode
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.Resolution

/** Retrofit's `parseResponse`, wherever it was inlined. It spares a 204 and a 205, and wraps any other body for its converter. */
internal class Conversions(private val app: AppCode, private val messages: Messages) : Part {
    private val bodyTypes = messages.fieldsOf(messages.responseType).map { it.type }

    private val statusReaders = app.usersOf(messages.status).flatMap { reader ->
        val isGetter = reader.reference.definingClass == messages.responseType && reader.reference.returnType == "I"
        if (isGetter) app.callersOf(reader.reference) else listOf(reader)
    }

    private val parsers = statusReaders.distinct()
        .filter { code -> code.indices.map(code::numberAt).containsAll(listOf(204, 205)) }
        .mapNotNull { code -> code.indices.singleOrNull { convertsAt(code, it) }?.let { code to it } }

    /** A suspend function that promises a model throws this text when Retrofit has none for it. */
    private val nullBodies = if (parsers.isEmpty()) emptyList() else app.withText(NULL_BODY)

    override val patches: List<Patch> = parsers.flatMap { (code, convert) ->
        val wrap = Patch.Wrap(
            code.callAt(convert)!!,
            code.site(convert),
            emptyList(),
            hook("converting"),
            hook("converted"),
            hook("failed"),
        )
        val statusRead = (0 until convert).lastOrNull { app.fieldBehind(code, it) == messages.status }
        listOfNotNull(wrap, statusRead?.let { Patch.Observe(code.site(it), emptyList(), hook("parsing")) })
    } + nullBodies.flatMap { code ->
        code.callsWith(NULL_BODY).map { Patch.Observe(code.site(it), emptyList(), hook("lackingBody")) }
    }

    private fun hook(name: String) = app.hook("okhttp/Conversions", name)

    private fun convertsAt(code: Code, index: Int): Boolean {
        val call = code.callAt(index) ?: return false
        if (call.returnType != "Ljava/lang/Object;" || Code.isStatic(code.instructions[index])) return false
        val argument = code.operandOrigins(index).drop(1).singleOrNull()
        return code.opcodeAt(argument) == Opcode.NEW_INSTANCE &&
            app.hierarchy[code.typeAt(argument)!!]?.superclass in bodyTypes
    }

    companion object {
        private const val NULL_BODY = " was null but response body type was declared as non-null"

        /** Without this report, a reply that Retrofit could not read would pass for delivered, and nobody would know why. */
        fun missed(app: AppCode, copies: List<Resolution>): List<Resolution> {
            val hooked = copies.filterIsInstance<Resolution.Hooked>()
            val hooks = hooked.flatMap { it.patches }.flatMap { it.hooks }
            if (hooked.isEmpty() || app.hook("okhttp/Conversions", "converting") in hooks) return emptyList()
            val why = "its converter was not found, so a reply that it cannot read shows as delivered by OkHttp"
            return app.withText("rawResponse must be successful response").take(1)
                .map { Resolution.LeftAlone("Retrofit", it.reference.definingClass, why) }
        }
    }
}
