package dev.backcourt.weaver.volley

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.takenTypes
import dev.backcourt.weaver.resolve.theOnly

/** The `ByteArrayPool` that [network] reads replies with. It has no text, but a sorted list of byte arrays. */
internal class Pool(private val app: AppCode, network: Network) : Part {
    private val returnBuf: Code = app.callersOf(SEARCH)
        .filter { it.isOwn("[B", "V") && app.callersOf(it.reference).any(network.readingCode::contains) }
        .theOnly("ByteArrayPool.returnBuf")

    val type: String = returnBuf.reference.definingClass

    private val getBuf: Code = app.codeIn(type)
        .filter { it.isOwn("I", "[B") && app.callersOf(it.reference).any(network.readingCode::contains) }
        .theOnly("ByteArrayPool.getBuf")

    /** The list that a buffer is appended to. In the sorted one it is given a position. */
    private val contents: Reading = with(returnBuf) {
        indices.filter { callAt(it)?.name == "add" && operandsAt(it).size == 2 }
            .mapNotNull { app.readingAt(this, operandOrigins(it).first(), type) }.theOnly("a pool's buffers")
    }

    /** What a buffer's length is compared with. R8 puts a limit that all pools share into the code. */
    private val limit: Any = with(returnBuf) {
        indices.filter(::isTest).map(::testedAt).filter { tested -> tested.any { opcodeAt(it) == Opcode.ARRAY_LENGTH } }
            .flatten().mapNotNull { app.readingAt(this, it, type) ?: numberAt(it).takeIf { _ -> isConstant(it) } }
            .theOnly("a pool's limit")
    }

    override val patches = wraps(getBuf, "lending", "lent") + wraps(returnBuf, "returning", "returned")

    override val symbols = mapOf("pooled" to contents, (if (limit is Reading) "limit" else "onlyLimit") to limit)

    private fun Code.isOwn(parameter: String, result: String) =
        !MethodUtil.isStatic(method) && reference.takenTypes == listOf(parameter) && reference.returnType == result

    private fun Code.isConstant(origin: Int) = opcodeAt(origin)?.name?.startsWith("const") == true

    private fun wraps(code: Code, enter: String, returned: String) = app.hierarchy.withSubtypes(type).map { owner ->
        val target = with(code.reference) { ImmutableMethodReference(owner, name, parameterTypes, returnType) }
        val (first, second, third) = listOf(enter, returned, "threw").map { app.hook("volley/MinifiedPools", it) }
        Patch.Wrap(target, null, listOf(0, 1), first, second, third)
    }

    private companion object {
        val SEARCH = ImmutableMethodReference(
            "Ljava/util/Collections;",
            "binarySearch",
            listOf("Ljava/util/List;", "Ljava/lang/Object;", "Ljava/util/Comparator;"),
            "I",
        )
    }
}
