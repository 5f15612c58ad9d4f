package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.builder.BuilderInstruction
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction35c
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction3rc
import com.android.tools.smali.dexlib2.iface.instruction.FiveRegisterInstruction
import com.android.tools.smali.dexlib2.iface.instruction.Instruction
import com.android.tools.smali.dexlib2.iface.instruction.RegisterRangeInstruction
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import dev.backcourt.weaver.resolve.isRange

internal fun staticCall(registers: List<Int>, method: MethodReference): BuilderInstruction {
    if (registers.isNotEmpty() && registers.isRange()) {
        return BuilderInstruction3rc(Opcode.INVOKE_STATIC_RANGE, registers.first(), registers.size, method)
    }
    val (c, d, e, f, g) = List(5) { registers.getOrElse(it) { 0 } }
    return BuilderInstruction35c(Opcode.INVOKE_STATIC, registers.size, c, d, e, f, g, method)
}

/** With the registers of [call], and in its form. */
internal fun staticCall(call: Instruction, method: MethodReference): BuilderInstruction = when (call) {
    is RegisterRangeInstruction ->
        BuilderInstruction3rc(Opcode.INVOKE_STATIC_RANGE, call.startRegister, call.registerCount, method)

    else -> with(call as FiveRegisterInstruction) {
        val opcode = Opcode.INVOKE_STATIC
        BuilderInstruction35c(opcode, registerCount, registerC, registerD, registerE, registerF, registerG, method)
    }
}
