package dev.backcourt.weaver.okhttp

import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction
import com.android.tools.smali.dexlib2.util.MethodUtil
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch

/** OkHttp's methods that would keep it from the mock. The probe cannot name their types, so they return at once instead. */
internal object Bypasses {
    private val CLIENTS = listOf("Lokhttp3/OkHttpClient\$Builder;", "Lcom/squareup/okhttp/OkHttpClient;")
    private val PROXY_TYPES = setOf("Ljava/net/Proxy;", "Ljava/net/ProxySelector;")

    fun find(app: AppCode): List<Patch> {
        val proxySetters = CLIENTS.flatMap(app::codeIn).filter(::setsProxy)
        val pinChecks = app.withText("Certificate pinning failure!").filter(::onlyChecksPins)
        return (proxySetters + pinChecks).map { Patch.Return(it.reference) }
    }

    private fun setsProxy(code: Code) = with(code.method) {
        !MethodUtil.isStatic(this) && returnType == definingClass &&
            parameterTypes.singleOrNull()?.toString() in PROXY_TYPES
    }

    /** A method that also touches a socket has had the check inlined into it, and has other work to do. */
    private fun onlyChecksPins(code: Code): Boolean = with(code.method) {
        if (parameterTypes.size != 2 || returnType != "V" || name == "<init>") return false
        parameterTypes.any { it.toString() == "Ljava/lang/String;" } &&
            code.instructions.filterIsInstance<ReferenceInstruction>().none { "Socket;" in it.reference.toString() }
    }
}
