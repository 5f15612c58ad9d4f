package dev.backcourt.weaver.volley

import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil
import dev.backcourt.weaver.javaName
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code

/**
 * The fields and getters by which code gets from an object to one of its values. The probe takes the same steps, so
 * it need not know which getters a minifier inlined, or which of them the app overrides.
 */
internal data class Reading(val steps: List<Step>) {
    data class Step(val owner: String, val name: String, val type: String)

    val owner get() = steps.first().owner
    val type get() = steps.last().type

    /** R8 stores an int in the narrowest type that holds each value that it can have. */
    val isInt get() = type.length == 1 && type in "IZBSC"

    /** The part that starts at an object of this class. */
    fun from(owner: String): Reading? =
        steps.indexOfLast { it.owner == owner }.takeIf { it >= 0 }?.let { Reading(steps.drop(it)) }

    /** As the probe's `Reading` parses it. */
    override fun toString() = steps.joinToString(",") { "${javaName(it.owner)} ${it.name} ${javaName(it.type)}" }
}

/** A loop may read a value from its own last one. */
private const val MOST_STEPS = 6

/** The origin that a value was first read from, and the steps from there. */
internal fun AppCode.trace(code: Code, origin: Int?, depth: Int = MOST_STEPS): Pair<Int?, Reading> {
    val step = stepAt(code, origin)?.takeIf { depth > 0 } ?: return origin to Reading(emptyList())
    val (root, before) = trace(code, code.operandOrigins(origin!!).single(), depth - 1)
    return root to Reading(before.steps + step)
}

/** How the value of [origin] was read from an object of class [owner], if it was. */
internal fun AppCode.readingAt(code: Code, origin: Int?, owner: String): Reading? =
    trace(code, origin).second.from(owner)

internal fun AppCode.readingsIn(code: Code, owner: String, indices: Iterable<Int> = code.indices): List<Reading> =
    indices.mapNotNull { readingAt(code, it, owner) }.distinct()

private fun AppCode.stepAt(code: Code, origin: Int?): Reading.Step? {
    if (code.readsInstanceField(origin)) {
        return declared(code.fieldAt(origin)!!)?.let { Reading.Step(it.definingClass, it.name, it.type) }
    }
    val call = code.callAt(origin) ?: return null
    val isGetter =
        call.parameterTypes.isEmpty() && call.returnType != "V" && !Code.isStatic(code.instructions[origin!!])
    return if (isGetter) Reading.Step(ownerOf(call), "${call.name}()", call.returnType) else null
}

/** The highest class that declares a method, so that a call of an override reads the same. */
private fun AppCode.ownerOf(call: MethodReference): String = withParents(call.definingClass)
    .lastOrNull { type -> type.methods.any { MethodUtil.methodSignaturesMatch(it, call) } }?.type ?: call.definingClass
