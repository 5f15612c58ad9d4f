package dev.backcourt.weaver.resolve

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.instruction.FiveRegisterInstruction
import com.android.tools.smali.dexlib2.iface.instruction.Instruction
import com.android.tools.smali.dexlib2.iface.instruction.NarrowLiteralInstruction
import com.android.tools.smali.dexlib2.iface.instruction.OffsetInstruction
import com.android.tools.smali.dexlib2.iface.instruction.OneRegisterInstruction
import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction
import com.android.tools.smali.dexlib2.iface.instruction.RegisterRangeInstruction
import com.android.tools.smali.dexlib2.iface.instruction.SwitchPayload
import com.android.tools.smali.dexlib2.iface.instruction.TwoRegisterInstruction
import com.android.tools.smali.dexlib2.iface.reference.FieldReference
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.iface.reference.StringReference
import com.android.tools.smali.dexlib2.iface.reference.TypeReference
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil

/**
 * One method's instructions, by index, and where each value in them comes from. A value's origin is the index of the
 * instruction that made it, through any moves and casts. A parameter's is negative, and a result's is its call.
 */
internal class Code(val method: Method) {
    val reference: MethodReference = ImmutableMethodReference.of(method)
    private val body = checkNotNull(method.implementation)
    val instructions: List<Instruction> = body.instructions.toList()
    val indices get() = instructions.indices

    private val addresses = instructions.runningFold(0) { address, instruction -> address + instruction.codeUnits }

    /** The first register of each parameter. A receiver is parameter 0. */
    val parameters: List<Int> = firstRegisters(method, MethodUtil.isStatic(method))
        .map { it + body.registerCount - MethodUtil.getParameterRegisterCount(method) }

    /** Each instruction's predecessors, with whether that one has completed or thrown. */
    private val ways: List<List<Pair<Int, Boolean>>> by lazy {
        val ways = List(instructions.size) { mutableListOf<Pair<Int, Boolean>>() }
        for (index in indices) for (next in successors(index)) ways[next] += index to true
        for (block in body.tryBlocks) {
            val start = indexAt(block.startCodeAddress)
            val guarded = start until indexAt(block.startCodeAddress + block.codeUnitCount)
            for (handler in block.exceptionHandlers) {
                val throwing = guarded.filter { opcodeAt(it)!!.canThrow() }
                throwing.mapTo(ways[indexAt(handler.handlerCodeAddress)]) { it to false }
            }
        }
        ways
    }

    fun site(index: Int) = Site(reference, index)

    fun opcodeAt(origin: Int?): Opcode? = instructions.getOrNull(origin ?: -1)?.opcode

    fun textAt(origin: Int?): String? = (referenceAt(origin) as? StringReference)?.string

    fun callAt(origin: Int?): MethodReference? = referenceAt(origin) as? MethodReference

    fun fieldAt(origin: Int?): FieldReference? = referenceAt(origin) as? FieldReference

    fun typeAt(origin: Int?): String? = (referenceAt(origin) as? TypeReference)?.type

    fun numberAt(origin: Int?): Int? =
        (instructions.getOrNull(origin ?: -1) as? NarrowLiteralInstruction)?.narrowLiteral

    fun readsInstanceField(origin: Int?) = opcodeAt(origin)?.name?.startsWith("iget") == true

    fun indicesOf(text: String) = indices.filter { textAt(it)?.startsWith(text) == true }

    /** The calls that are given this text. A minifier may load it long before. */
    fun callsWith(text: String) = indices.filter { callAt(it) != null && text in operandOrigins(it).map(::textAt) }

    /** The register that an instruction writes, tests, returns or stores. */
    fun registerAt(index: Int) = (instructions[index] as OneRegisterInstruction).registerA

    /** The first register of each argument of a call, the receiver first; or the object whose field is read or written. */
    fun operandsAt(index: Int): List<Int> {
        val instruction = instructions[index]
        if (instruction is TwoRegisterInstruction) return listOf(instruction.registerB)
        val target = callAt(index) ?: return emptyList()
        val all = when (instruction) {
            is RegisterRangeInstruction -> List(instruction.registerCount) { instruction.startRegister + it }

            is FiveRegisterInstruction -> with(instruction) {
                listOf(registerC, registerD, registerE, registerF, registerG)
            }

            else -> return emptyList()
        }
        return firstRegisters(target, isStatic(instruction)).mapNotNull(all::getOrNull)
    }

    /** The origin of each operand, or null where it depends on the way there. */
    fun operandOrigins(index: Int): List<Int?> = operandsAt(index).map { originOf(index, it) }

    fun originOf(index: Int, register: Int): Int? = originsOf(index, register).singleOrNull()

    /** Every origin that [register] can have just before the instruction at [index]. */
    fun originsOf(index: Int, register: Int): Set<Int> {
        val origins = linkedSetOf<Int>()
        val seen = hashSetOf(index to register)
        val pending = ArrayDeque(seen)

        fun follow(from: Int, wanted: Int) {
            if (seen.add(from to wanted)) pending += from to wanted
        }
        while (pending.isNotEmpty()) {
            val (at, wanted) = pending.removeLast()
            if (at == 0 && wanted in parameters) origins += parameterOrigin(parameters.indexOf(wanted))
            for ((before, completed) in ways[at]) {
                val opcode = instructions[before].opcode
                val writes = completed && opcode.setsRegister() && opcode != Opcode.CHECK_CAST
                when {
                    !writes || registerAt(before) != wanted -> follow(before, wanted)

                    opcode.name.startsWith("move-result") -> origins += before - 1

                    opcode.name.startsWith("move") && opcode != Opcode.MOVE_EXCEPTION ->
                        follow(before, operandsAt(before).single())

                    else -> origins += before
                }
            }
        }
        return origins
    }

    /** Where control can go when the instruction does not throw: the next one first, if it can. */
    fun successors(index: Int): List<Int> {
        val instruction = instructions[index]
        val next = listOf(index + 1).filter { instruction.opcode.canContinue() && it in indices }
        if (instruction !is OffsetInstruction || instruction.opcode == Opcode.FILL_ARRAY_DATA) return next
        val target = indexAt(addresses[index] + instruction.codeOffset)
        val cases = (instructions[target] as? SwitchPayload)?.switchElements ?: return next + target
        return next + cases.map { indexAt(addresses[index] + it.offset) }
    }

    /** The tests that decide whether the straight run of code that holds [index] is reached. */
    fun guardsOf(index: Int): List<Int> {
        val seen = hashSetOf<Int>()

        fun above(at: Int): List<Int> = ways[at].filter { (before, completed) -> completed && seen.add(before) }
            .flatMap { (before, _) -> if (successors(before).size > 1) listOf(before) else above(before) }
        return above(index)
    }

    private fun referenceAt(origin: Int?) = (instructions.getOrNull(origin ?: -1) as? ReferenceInstruction)?.reference

    /** A try block may end inside an instruction. */
    private fun indexAt(address: Int) = addresses.binarySearch(address).let { if (it < 0) -it - 1 else it }

    companion object {
        fun parameterOrigin(position: Int) = -1 - position

        fun isStatic(call: Instruction) = call.opcode.name.startsWith("invoke-static")

        fun argumentTypes(method: MethodReference, isStatic: Boolean): List<String> =
            listOf(method.definingClass).filter { !isStatic } + method.parameterTypes.map(CharSequence::toString)

        fun widthOf(type: String) = if (type == "J" || type == "D") 2 else 1

        fun firstRegisters(method: MethodReference, isStatic: Boolean): List<Int> =
            argumentTypes(method, isStatic).runningFold(0) { register, type -> register + widthOf(type) }.dropLast(1)
    }
}
