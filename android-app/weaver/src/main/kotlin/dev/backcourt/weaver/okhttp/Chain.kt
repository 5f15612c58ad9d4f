package dev.backcourt.weaver.okhttp

import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.isOfPlatform
import dev.backcourt.weaver.resolve.theOnly

/**
 * `RealInterceptorChain`, whose `proceed` runs `stages.get(index)`. The calls of `proceed` are wrapped, and not its own call
 * of the interceptor: in an app with none of its own, R8 merges the five that are built in and inlines them all there.
 */
internal class Chain(private val app: AppCode, withMarker: List<Code>) : Part {
    private val proceed = withMarker.theOnly("the interceptor chain")
    val type: String = proceed.reference.definingClass
    val responseType: String = proceed.reference.returnType
    private val argumentTypes = Code.argumentTypes(proceed.method, MethodUtil.isStatic(proceed.method))

    private val listAndIndex = proceed.indices
        .filter { proceed.callAt(it)?.run { name == "get" && isOfPlatform } == true }
        .map { get -> proceed.operandOrigins(get).mapNotNull { app.fieldBehind(proceed, it) } }
        .filter { read -> read.count { it.definingClass == type } == 2 }
        .theOnly("the list of interceptors of OkHttp 3.8 or later")

    val requestText = app.withText(Messages.REQUEST).filter { it.reference.definingClass in argumentTypes }
        .theOnly("the class of a request")

    override val fields = mapOf("stages" to listAndIndex[0], "index" to listAndIndex[1])

    /** From OkHttp 4 on, an interceptor calls this very method through the `Chain` interface. */
    private val targets = app.hierarchy[type]?.interfaces.orEmpty()
        .flatMap { app.hierarchy[it]?.virtualMethods?.toList().orEmpty() }
        .filter { MethodUtil.methodSignaturesMatch(it, proceed.method) }
        .map(ImmutableMethodReference::of) + proceed.reference

    private val arguments = listOf(type, requestText.reference.definingClass).map { wanted ->
        argumentTypes.indices.filter { argumentTypes[it] == wanted }.theOnly("an argument of the chain's proceed")
    }

    override val patches =
        targets.map { Patch.Wrap(it, null, arguments, hook("entering"), hook("returned"), hook("threw")) }

    private fun hook(name: String) = app.hook("okhttp/Stages", name)
}
