package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.AccessFlags
import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.builder.MethodImplementationBuilder
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction10x
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction11x
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction21c
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction3rc
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.MethodImplementation
import com.android.tools.smali.dexlib2.iface.instruction.Instruction
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.immutable.ImmutableMethod
import com.android.tools.smali.dexlib2.immutable.ImmutableMethodParameter
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableTypeReference
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch

/** The methods that [Patch.Wrap] adds to one class. There they may reach whatever the call that they replace could. */
internal class Wrappers(private val owner: String) {
    private val made = LinkedHashMap<Pair<Patch.Wrap, Opcode>, Method>()

    val methods: Collection<Method> get() = made.values

    fun around(call: Instruction, wrap: Patch.Wrap): MethodReference {
        val opcode = RANGE_FORMS[call.opcode] ?: call.opcode
        return made.getOrPut(wrap to opcode) {
            val parameters = Code.argumentTypes(wrap.target, Code.isStatic(call))
            ImmutableMethod(
                owner,
                "backcourt\$${made.size}",
                parameters.map { ImmutableMethodParameter(it, null, null) },
                wrap.target.returnType,
                // A private method is no part of a class's serial version.
                AccessFlags.PRIVATE.value or AccessFlags.STATIC.value or AccessFlags.SYNTHETIC.value,
                null,
                null,
                body(wrap, opcode, parameters),
            )
        }
    }

    private fun body(wrap: Patch.Wrap, opcode: Opcode, parameters: List<String>): MethodImplementation {
        val registers = parameters.runningFold(LOCALS) { register, type -> register + Code.widthOf(type) }
        val returnType = wrap.target.returnType
        val (moveResult, giveBack) = when (returnType.first()) {
            'V' -> null to null
            'L', '[' -> Opcode.MOVE_RESULT_OBJECT to Opcode.RETURN_OBJECT
            'J', 'D' -> Opcode.MOVE_RESULT_WIDE to Opcode.RETURN_WIDE
            else -> Opcode.MOVE_RESULT to Opcode.RETURN
        }
        val exit = giveBack?.let { BuilderInstruction11x(it, RESULT) } ?: BuilderInstruction10x(Opcode.RETURN_VOID)
        val passed = wrap.arguments.flatMap { registers[it] until registers[it + 1] }
        val returnedRegisters = wrap.returned.parameterTypes.sumOf { Code.widthOf(it.toString()) }
        return MethodImplementationBuilder(registers.last()).run {
            addInstruction(staticCall(passed, wrap.enter))
            addInstruction(BuilderInstruction11x(Opcode.MOVE_RESULT_OBJECT, TOKEN))
            wrap.exchange?.let { (position, hook) ->
                val register = registers[position]
                val type = ImmutableTypeReference(parameters[position])
                addInstruction(staticCall(listOf(TOKEN, register), hook))
                addInstruction(BuilderInstruction11x(Opcode.MOVE_RESULT_OBJECT, register))
                addInstruction(BuilderInstruction21c(Opcode.CHECK_CAST, register, type))
            }
            val start = addLabel("start")
            addInstruction(BuilderInstruction3rc(opcode, LOCALS, registers.last() - LOCALS, wrap.target))
            val end = addLabel("end")
            if (moveResult != null) addInstruction(BuilderInstruction11x(moveResult, RESULT))
            addInstruction(staticCall(List(returnedRegisters) { TOKEN + it }, wrap.returned))
            addInstruction(exit)
            addCatch(start, end, addLabel("thrown"))
            addInstruction(BuilderInstruction11x(Opcode.MOVE_EXCEPTION, RESULT))
            addInstruction(staticCall(listOf(TOKEN, RESULT), wrap.threw))
            addInstruction(BuilderInstruction11x(Opcode.THROW, RESULT))
            methodImplementation
        }
    }

    private companion object {
        const val TOKEN = 0
        const val RESULT = 1

        /** The token, and a result that may be wide. */
        const val LOCALS = 3

        val RANGE_FORMS = mapOf(
            Opcode.INVOKE_VIRTUAL to Opcode.INVOKE_VIRTUAL_RANGE,
            Opcode.INVOKE_INTERFACE to Opcode.INVOKE_INTERFACE_RANGE,
            Opcode.INVOKE_DIRECT to Opcode.INVOKE_DIRECT_RANGE,
            Opcode.INVOKE_STATIC to Opcode.INVOKE_STATIC_RANGE,
        )
    }
}
