package dev.backcourt.device.dex.code

import com.googlecode.d2j.reader.Op
import org.objectweb.asm.Label
import org.objectweb.asm.MethodVisitor

/** Writes what an instruction does once its operands are on the stack. It is told the kind that dex leaves open. */
internal fun interface Operation {
    fun MethodVisitor.write(kind: Int)
}

/** One instruction. It [reads] registers as these [kinds], and may make a [value], which goes in the register [target]. */
internal class Step(
    val form: Form,
    val reads: IntArray,
    val kinds: IntArray,
    val value: Int,
    var target: Int,
    val operation: Operation,
) {
    /** Dex does not tell an `int` from a `float` or from null, nor a `long` from a `double`, in any form but the first. */
    enum class Form { TYPED, CONSTANT, MOVE, GET_ELEMENT, PUT_ELEMENT, TEST }

    var canThrow = false
    var line = NONE

    /** The kind that its operands show it to work on. */
    var kind = value and Kind.ALL

    /** The kinds as which later steps read its value. */
    var wanted = 0

    /** For each operand, whether no later step reads it. */
    val isLastRead = BooleanArray(reads.size)

    /** The kind of an operand, when the step works on the kind [open]. */
    fun kindOf(operand: Int, open: Int) = kinds[operand].let { if (it.countOneBits() == 1) it else open }

    /** The kinds that it is written for, once each. Only a step with no effect can be left out. */
    val variants: Int
        get() = when (form) {
            Form.CONSTANT, Form.MOVE -> wanted
            Form.GET_ELEMENT -> if (wanted != 0) wanted else kind
            else -> kind
        }

    companion object {
        const val NONE = -1
    }
}

internal fun typed(reads: IntArray, kinds: IntArray, value: Int, target: Int, operation: Operation) =
    Step(Step.Form.TYPED, reads, kinds, value, target, operation)

internal fun typed(register: Int, kind: Int, value: Int, target: Int, operation: Operation) =
    typed(intArrayOf(register), intArrayOf(kind), value, target, operation)

internal operator fun Op.minus(first: Op) = opcode - first.opcode

/** Steps that run one after another, under the same exception handlers. */
internal class Block {
    class Catch(val type: String?, val handler: Block)

    val label = Label()
    val steps = ArrayList<Step>()
    val next = ArrayList<Block>(2)
    var catches: List<Catch> = emptyList()

    /** Whether it begins by taking the exception that was caught. */
    var takesException = false

    /** The [Value] of each register at its start. Null for a block that is never reached. */
    var values: IntArray? = null

    /** For each register, the kinds as which it may be read from the start of this block on. */
    var live = IntArray(0)
}
