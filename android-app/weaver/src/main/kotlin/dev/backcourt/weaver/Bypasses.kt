package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.builder.BuilderInstruction
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction10x
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction11x
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.MethodImplementation
import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction
import com.android.tools.smali.dexlib2.util.MethodUtil
import com.android.tools.smali.dexlib2.util.MethodUtil.getParameterRegisterCount

/** OkHttp's methods that would keep it from the mock. The probe cannot name their types, so they return at once instead. */
internal object Bypasses {
    private val CLIENTS = setOf("Lokhttp3/OkHttpClient\$Builder;", "Lcom/squareup/okhttp/OkHttpClient;")
    private val PROXY_TYPES = setOf("Ljava/net/Proxy;", "Ljava/net/ProxySelector;")
    private const val PIN_FAILURE = "Certificate pinning failure!"

    /** Null for any other method. */
    fun earlyReturn(type: String, method: Method, code: MethodImplementation): BuilderInstruction? = when {
        type in CLIENTS && setsProxy(type, method) ->
            BuilderInstruction11x(Opcode.RETURN_OBJECT, code.registerCount - getParameterRegisterCount(method))

        checksPins(method, code) -> BuilderInstruction10x(Opcode.RETURN_VOID)

        else -> null
    }

    private fun setsProxy(type: String, method: Method) = !MethodUtil.isStatic(method) && method.returnType == type &&
        method.parameterTypes.singleOrNull()?.toString() in PROXY_TYPES

    /**
     * Known by its message, which a minifier leaves. A method that also touches a socket has had the check inlined
     * into it, and has other work to do.
     */
    private fun checksPins(method: Method, code: MethodImplementation): Boolean {
        val parameters = method.parameterTypes
        if (parameters.size != 2 || method.returnType != "V" || method.name == "<init>") return false
        if (parameters.none { it.toString() == "Ljava/lang/String;" }) return false
        val references = code.instructions.filterIsInstance<ReferenceInstruction>()
        return references.any { it.opcode in STRING_LOADS && it.reference.toString().startsWith(PIN_FAILURE) } &&
            references.none { "Socket;" in it.reference.toString() }
    }

    private val STRING_LOADS = setOf(Opcode.CONST_STRING, Opcode.CONST_STRING_JUMBO)
}
