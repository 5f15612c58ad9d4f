package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.builder.BuilderInstruction
import com.android.tools.smali.dexlib2.builder.MutableMethodImplementation
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction35c
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction3rc
import com.android.tools.smali.dexlib2.iface.ClassDef
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.MethodImplementation
import com.android.tools.smali.dexlib2.iface.instruction.FiveRegisterInstruction
import com.android.tools.smali.dexlib2.iface.instruction.Instruction
import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction
import com.android.tools.smali.dexlib2.iface.instruction.RegisterRangeInstruction
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil

/** Patches the methods of one class. No patch needs a spare register or changes the type that any register holds. */
internal class MethodPatcher(private val hooks: Hooks, owner: ClassDef) {
    private val type = owner.type
    private val superclass = owner.superclass.orEmpty()
    private val isComponent = COMPONENT.matches(superclass)

    /** Returns null when the method needs no change. */
    fun patch(method: Method): MethodImplementation? {
        val original = method.implementation ?: return null
        val prologue = prologue(method, original)
        if (prologue == null && original.instructions.none { hookFor(it, method) != null }) return null

        val code = MutableMethodImplementation(original)
        // Backwards, so that an insertion moves nothing that is still to be visited.
        for (index in code.instructions.indices.reversed()) {
            val call = code.instructions[index]
            val hook = hookFor(call, method) ?: continue
            val replacement = staticCall(call, hook.hook)
            when (hook.kind) {
                CallHook.Kind.AFTER_NEW -> code.addInstruction(index + 1, replacement)
                else -> code.replaceInstruction(index, replacement)
            }
        }
        if (prologue != null) code.addInstruction(0, prologue)
        return code
    }

    private fun prologue(method: Method, code: MethodImplementation): BuilderInstruction? {
        val startsProbe = isComponent && method.name == "<init>"
        if (startsProbe) return BuilderInstruction35c(Opcode.INVOKE_STATIC, 0, 0, 0, 0, 0, 0, Hooks.START)
        Bypasses.earlyReturn(type, method, code)?.let { return it }
        val hook = hooks.forEntry(type, method) ?: return null
        val parameters = MethodUtil.getParameterRegisterCount(method)
        return BuilderInstruction3rc(Opcode.INVOKE_STATIC_RANGE, code.registerCount - parameters, parameters, hook)
    }

    private fun hookFor(instruction: Instruction, caller: Method): CallHook? {
        val kind = kindOf(instruction.opcode) ?: return null
        val target = (instruction as ReferenceInstruction).reference as MethodReference
        val hook = hooks.forCall(target)?.takeIf { it.kind == kind } ?: return null
        // In a subclass's constructor this is the super call, and the object is not ready to be used.
        val isSuperCall = caller.name == "<init>" && target.definingClass == superclass
        if (kind == CallHook.Kind.AFTER_NEW && isSuperCall) return null
        return hook.takeIf { it.callerPackage == null || it.callerPackage == Hooks.packageOf(type) }
    }

    private fun staticCall(call: Instruction, hook: MethodReference): BuilderInstruction = when (call) {
        is RegisterRangeInstruction ->
            BuilderInstruction3rc(Opcode.INVOKE_STATIC_RANGE, call.startRegister, call.registerCount, hook)

        else -> with(call as FiveRegisterInstruction) {
            val opcode = Opcode.INVOKE_STATIC
            BuilderInstruction35c(opcode, registerCount, registerC, registerD, registerE, registerF, registerG, hook)
        }
    }

    private companion object {
        /** Starting from constructors needs no manifest edit, and covers every process of the app. */
        val COMPONENT = Regex("Landroid/(?!support/).*(Application|Activity|ActivityGroup|Service|Provider|Receiver);")

        /** `invoke-super` is absent on purpose: a static hook could only call the override again. */
        fun kindOf(opcode: Opcode): CallHook.Kind? = when (opcode) {
            Opcode.INVOKE_VIRTUAL, Opcode.INVOKE_VIRTUAL_RANGE -> CallHook.Kind.SWAP_INSTANCE
            Opcode.INVOKE_INTERFACE, Opcode.INVOKE_INTERFACE_RANGE -> CallHook.Kind.SWAP_INSTANCE
            Opcode.INVOKE_STATIC, Opcode.INVOKE_STATIC_RANGE -> CallHook.Kind.SWAP_STATIC
            Opcode.INVOKE_DIRECT, Opcode.INVOKE_DIRECT_RANGE -> CallHook.Kind.AFTER_NEW
            else -> null
        }
    }
}
