package dev.backcourt.weaver.okhttp

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.iface.reference.FieldReference
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.isOfPlatform
import dev.backcourt.weaver.resolve.missing
import dev.backcourt.weaver.resolve.optional
import dev.backcourt.weaver.resolve.theOnly

/** Where a call starts, builds its list of stages and is cancelled. Each may have been inlined into other code. */
internal class RealCall(private val app: AppCode, private val chain: Chain, private val messages: Messages) : Part {
    /** One place that lists the stages and makes the first chain: at [retryAdded] the list holds the app's interceptors. */
    private inner class Assembly(val code: Code, val retryAdded: Int, made: Int) {
        val requestRead = code.operandOrigins(made).filterNotNull()
            .filter { app.fieldBehind(code, it)?.type == messages.requestType }.theOnly("the call's request")
        val request = checkNotNull(app.fieldBehind(code, requestRead))

        /** The first of the call's fields that is read for the list. */
        val client = optional {
            val list = checkNotNull(code.operandOrigins(retryAdded).first())
            (list until retryAdded).mapNotNull { app.fieldBehind(code, it) }
                .filter { it.definingClass == request.definingClass }.take(1).theOnly("the call's client")
        }
    }

    private val assemblies = app.codeIn(chain.type).filter { it.reference.name == "<init>" }
        .flatMap { app.callersOf(it.reference) }.distinct().flatMap(::assembliesIn)
    private val request = assemblies.map { it.request }.theOnly("the place that lists a call's interceptors")
    private val type = request.definingClass

    /** Where `execute` and `enqueue` read whether the call has run before. */
    private val starts = app.withText("Already Executed").flatMap { code ->
        readsGuarding(code, "Already Executed").filter { code.fieldAt(it)?.definingClass == type }.map { code to it }
    }.ifEmpty { missing("the start of a call") }

    /** Absent where the app never cancels, and the minifier knows it. Before OkHttp 4 it is in an object that the call has. */
    private val cancelled = optional {
        val holders = messages.fieldsOf(type).map { it.type } + type
        app.withText(IN_RETRY_STAGE).plus(assemblies.map { it.code })
            .flatMap { code -> readsGuarding(code, "Canceled").mapNotNull { app.fieldBehind(code, it) } }
            .filter { it.type == "Z" && it.definingClass in holders }.theOnly("whether a call is cancelled")
    }

    override val fields = buildMap {
        put("original", request)
        assemblies.first().client?.let { put("client", it) }
        if (cancelled != null) put("cancelled", cancelled)
    }

    override val patches = starts.map { (code, index) -> observe(code, index, "starting") } +
        assemblies.flatMap {
            listOf(observe(it.code, it.requestRead, "running"), observe(it.code, it.retryAdded, "listing"))
        } +
        cancelled?.let(::writesOf).orEmpty().map { (code, index) -> observe(code, index, "cancelling") }

    private fun observe(code: Code, index: Int, hook: String) =
        Patch.Observe(code.site(index), code.operandsAt(index).take(1), app.hook("okhttp/Calls", hook))

    /**
     * The list gets the app's interceptors, then retry, bridge, cache and connect, then the network interceptors and the
     * server. It is read from the end, since a monitoring tool may have woven in an interceptor of its own at the front.
     */
    private fun assembliesIn(code: Code): List<Assembly> = code.indices
        .filter { code.callAt(it)?.run { name == "<init>" && definingClass == chain.type } == true }
        .mapNotNull { made ->
            val list = code.operandOrigins(made).find { code.typeAt(it) == LIST } ?: return@mapNotNull null
            val uses = (list until made).filter { code.callAt(it) != null && list in code.operandOrigins(it) }
            val shape = uses.joinToString("") { if (isAdd(code.callAt(it))) "+" else "." }
            val retry = STAGES.find(shape)?.range?.first ?: missing("the order of its built-in interceptors")
            Assembly(code, uses[retry], made)
        }

    /** The field reads and getters on which it depends whether [text] is thrown. */
    private fun readsGuarding(code: Code, text: String): List<Int> = code.callsWith(text)
        .flatMap(code::guardsOf)
        .mapNotNull { code.originOf(it, code.registerAt(it)) }
        .mapNotNull { if (onlyPassesOn(code, it)) code.originOf(it, subjectAt(code, it)) else it }
        .distinct()

    private fun subjectAt(code: Code, index: Int) =
        if (code.opcodeAt(index) == Opcode.XOR_INT_2ADDR) code.registerAt(index) else code.operandsAt(index).first()

    /** Kotlin's `check(!executed)` negates the flag, and later versions keep it in an `AtomicBoolean`. */
    private fun onlyPassesOn(code: Code, origin: Int) =
        code.opcodeAt(origin)?.name?.startsWith("xor-int") == true || code.callAt(origin)?.name == "compareAndSet"

    private fun writesOf(field: FieldReference) = app.usersOf(field)
        .filter { it.reference.name != "<init>" }
        .flatMap { code -> code.indices.map { code to it } }
        .filter { (code, index) -> code.opcodeAt(index) == Opcode.IPUT_BOOLEAN && code.fieldAt(index) == field }

    private fun isAdd(call: MethodReference?) = call?.name == "add" && call.isOfPlatform

    companion object {
        const val IN_RETRY_STAGE = "Too many follow-up requests"
        private const val LIST = "Ljava/util/ArrayList;"

        /** The uses of that list, where `+` adds one stage. */
        private val STAGES = Regex("""\+{4}\.+\+\.*$""")
    }
}
