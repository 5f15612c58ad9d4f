package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.builder.BuilderInstruction
import com.android.tools.smali.dexlib2.builder.MutableMethodImplementation
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction10x
import com.android.tools.smali.dexlib2.builder.instruction.BuilderInstruction11x
import com.android.tools.smali.dexlib2.iface.ClassDef
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.MethodImplementation
import com.android.tools.smali.dexlib2.iface.instruction.Instruction
import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil
import dev.backcourt.weaver.resolve.Patch

private val COMPONENT = Regex("Landroid/(?!support/).*(Application|Activity|ActivityGroup|Service|Provider|Receiver);")

/** Its constructors start the probe, which needs no manifest edit, and covers every process of the app. */
internal val ClassDef.isComponent get() = superclass.orEmpty().let {
    it.startsWith("Landroid/") && COMPONENT.matches(it)
}

/** Patches the methods of one class. No patch needs a spare register or changes the type that any register holds. */
internal class MethodPatcher(private val hooks: Hooks, private val placements: Placements, owner: ClassDef) {
    private val type = owner.type
    private val superclass = owner.superclass.orEmpty()
    private val isComponent = owner.isComponent

    val wrappers = Wrappers(type)

    /** Returns null when the method needs no change. */
    fun patch(method: Method): MethodImplementation? {
        val original = method.implementation ?: return null
        val placed = placements.inMethod(type, method)
        val prologue = prologue(method, original, placed)
        val hasCalls = original.instructions.any { hookFor(it, method) != null || wrapFor(it) != null }
        if (prologue.isEmpty() && placed.isEmpty() && !hasCalls) return null

        val code = MutableMethodImplementation(original)
        // An insertion moves what follows it, and may add or drop a table's padding, so each place is kept by its location.
        val locations = code.instructions.map { it.location }
        // With no table of lines, Android gives an instruction's address for its line, and R8's mapping counts on that.
        if (original.debugItems.none()) locations.forEach { it.addLineNumber(it.codeAddress) }
        for ((index, location) in locations.withIndex()) {
            val instruction = location.instruction as? BuilderInstruction ?: continue
            if (instruction !is ReferenceInstruction && placed.isEmpty()) continue
            val wrap = placed.filterIsInstance<Patch.Wrap>().find { it.site?.index == index } ?: wrapFor(instruction)
            val hook = hookFor(instruction, method)
            val observers = placed.filterIsInstance<Patch.Observe>().filter { it.site.index == index }
            val replacements = observers.map { staticCall(it.registers, it.hook) } + when {
                wrap != null -> listOf(staticCall(instruction, wrappers.around(instruction, wrap)))
                hook?.kind == CallHook.Kind.AFTER_NEW -> listOf(instruction, staticCall(instruction, hook.hook))
                hook != null -> listOf(staticCall(instruction, hook.hook))
                else -> listOf(instruction)
            }
            // The first takes over the labels, so that a jump to this place runs all of them.
            if (replacements.first() !== instruction) code.replaceInstruction(location.index, replacements.first())
            replacements.drop(1).asReversed().forEach { code.addInstruction(location.index + 1, it) }
        }
        prologue.asReversed().forEach { code.addInstruction(0, it) }
        return code
    }

    private fun prologue(method: Method, code: MethodImplementation, placed: List<Patch>): List<BuilderInstruction> {
        if (isComponent && method.name == "<init>") return listOf(staticCall(emptyList(), Hooks.START))
        val declared = hooks.forEntry(type, method)
        if (declared == null && placed.isEmpty()) return emptyList()
        val firstParameter = code.registerCount - MethodUtil.getParameterRegisterCount(method)
        val parameters = (firstParameter until code.registerCount).toList()
        return listOfNotNull(declared?.let { staticCall(parameters, it) }) + placed.mapNotNull {
            when {
                it is Patch.Enter -> staticCall(it.registers, it.hook)
                it !is Patch.Return -> null
                method.returnType == "V" -> BuilderInstruction10x(Opcode.RETURN_VOID)
                else -> BuilderInstruction11x(Opcode.RETURN_OBJECT, firstParameter)
            }
        }
    }

    private fun hookFor(instruction: Instruction, caller: Method): CallHook? {
        val isSuperMethod = instruction.opcode in SUPER_CALLS
        val kind = if (isSuperMethod) CallHook.Kind.SWAP_INSTANCE else kindOf(instruction.opcode) ?: return null
        val target = targetOf(instruction)
        val hook = hooks.forCall(target)?.takeIf { it.kind == kind } ?: return null
        val isSuperConstructor =
            kind == CallHook.Kind.AFTER_NEW && caller.name == "<init>" && target.definingClass == superclass
        // A hook could only call the override again, or use an object that is not ready.
        if (isSuperMethod && !hooks.isNeverOverridden(type, target)) return null
        if (isSuperConstructor && !hook.inSubclasses) return null
        return hook.takeIf { it.callerPackage == null || it.callerPackage == Hooks.packageOf(type) }
    }

    private fun wrapFor(instruction: Instruction): Patch.Wrap? =
        kindOf(instruction.opcode)?.let { placements.wrapOf(targetOf(instruction)) }

    private fun targetOf(call: Instruction) = (call as ReferenceInstruction).reference as MethodReference

    private companion object {
        val SUPER_CALLS = setOf(Opcode.INVOKE_SUPER, Opcode.INVOKE_SUPER_RANGE)

        fun kindOf(opcode: Opcode): CallHook.Kind? = when (opcode) {
            Opcode.INVOKE_VIRTUAL, Opcode.INVOKE_VIRTUAL_RANGE -> CallHook.Kind.SWAP_INSTANCE
            Opcode.INVOKE_INTERFACE, Opcode.INVOKE_INTERFACE_RANGE -> CallHook.Kind.SWAP_INSTANCE
            Opcode.INVOKE_STATIC, Opcode.INVOKE_STATIC_RANGE -> CallHook.Kind.SWAP_STATIC
            Opcode.INVOKE_DIRECT, Opcode.INVOKE_DIRECT_RANGE -> CallHook.Kind.AFTER_NEW
            else -> null
        }
    }
}
