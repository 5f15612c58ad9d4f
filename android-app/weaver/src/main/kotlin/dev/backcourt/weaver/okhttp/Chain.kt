package dev.backcourt.weaver.okhttp

import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.isOfPlatform
import dev.backcourt.weaver.resolve.missing
import dev.backcourt.weaver.resolve.theOnly

/** `RealInterceptorChain`, whose `proceed` enters every stage by one call: `stages.get(index).intercept(next)`. */
internal class Chain(private val app: AppCode, withMarker: List<Code>) : Part {
    val proceed = withMarker.filter {
        interceptsIn(it).isNotEmpty()
    }.theOnly("the interceptor chain of OkHttp 3.8 or later")
    val type: String = proceed.reference.definingClass
    val responseType: String = proceed.reference.returnType

    private val intercept = interceptsIn(proceed).theOnly("the call of an interceptor")
    private val getter = checkNotNull(proceed.operandOrigins(intercept).first())
    private val listAndIndex = proceed.operandOrigins(getter).map { app.fieldBehind(proceed, it) }

    override val fields = mapOf(
        "stages" to (listAndIndex[0] ?: missing("the list of interceptors")),
        "index" to (listAndIndex[1] ?: missing("the chain's place in its list")),
    )

    override val patches = listOf(
        Patch.Wrap(
            checkNotNull(proceed.callAt(intercept)),
            proceed.site(intercept),
            arguments = listOf(0, 1),
            app.hook("okhttp/Stages", "entering"),
            app.hook("okhttp/Stages", "returned"),
            app.hook("okhttp/Stages", "threw"),
        ),
    )

    private fun interceptsIn(code: Code) = code.indices.filter { index ->
        val call = code.callAt(index)
        val takesOneArgument = call?.parameterTypes?.size == 1 && !Code.isStatic(code.instructions[index])
        takesOneArgument && call.returnType == code.reference.returnType &&
            code.callAt(code.operandOrigins(index).first())?.let { it.name == "get" && it.isOfPlatform } == true
    }
}
