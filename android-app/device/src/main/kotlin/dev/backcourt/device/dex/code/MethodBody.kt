package dev.backcourt.device.dex.code

import com.googlecode.d2j.Method
import com.googlecode.d2j.node.DexCodeNode
import org.objectweb.asm.Label
import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.AbstractInsnNode
import org.objectweb.asm.tree.MethodNode
import org.objectweb.asm.tree.VarInsnNode

/**
 * Writes a dex method's code as the JVM's, instruction by instruction and in the same order. Each register has a local
 * variable for each kind that it holds, so no variable changes its type.
 */
internal class MethodBody(private val method: Method, private val code: DexCodeNode, private val out: MethodNode) {
    /** A value that could stay on the stack, if [store] were removed. Its code follows the node [after]. */
    private class Fresh(val slot: Int, val after: AbstractInsnNode, val store: AbstractInsnNode)

    private val registers = code.totalRegister + Steps.SPARE_REGISTERS
    private val slots = IntArray(registers * Kind.COUNT) { Step.NONE }
    private var nextSlot = 0
    private var line = Step.NONE

    /** The values of the latest steps, with no other code between them. */
    private val fresh = ArrayList<Fresh>()

    fun write() {
        val blocks = Flow.solve(Blocks(method, code).all, parameters())
        val handlers = LinkedHashMap<Block, Label>()
        for (block in blocks) {
            for (catch in block.catches) if (catch.handler.values != null) handlers.getOrPut(catch.handler, ::Label)
        }
        clearVariablesOf(handlers.keys)
        for ((index, block) in blocks.withIndex()) {
            handlers[block]?.let { enterHandler(block, it) }
            out.visitLabel(block.label)
            fresh.clear()
            for (step in block.steps) write(step, block)
            if (block.catches != blocks.getOrNull(index + 1)?.catches) guard(blocks, index, handlers)
        }
    }

    /** They are in the last registers, and in the first variables. */
    private fun parameters(): IntArray {
        val types = listOf(method.owner).filter { out.access and Opcodes.ACC_STATIC == 0 } + method.parameterTypes
        val values = IntArray(registers)
        var register = code.totalRegister - types.sumOf { Kind.width(Kind.of(it)) }
        for (type in types) {
            values[register] = Value.of(type)
            slotOf(register, Kind.of(type))
            register += Kind.width(Kind.of(type))
        }
        return values
    }

    /** The JVM takes it that any instruction can throw, even one that comes before a handler's variable is set. */
    private fun clearVariablesOf(handlers: Set<Block>) {
        for (handler in handlers) {
            for (register in 0 until registers) {
                Kind.each(handler.live[register]) { kind ->
                    if (slots[register * Kind.COUNT + Kind.offset(kind)] == Step.NONE) {
                        out.push(0, kind)
                        out.visitVarInsn(Opcodes.ISTORE + Kind.offset(kind), slotOf(register, kind))
                    }
                }
            }
        }
    }

    /** In dex, a handler that ignores its exception is ordinary code, which can also be reached with none. */
    private fun enterHandler(handler: Block, entry: Label) {
        if (!handler.takesException) out.visitJumpInsn(Opcodes.GOTO, handler.label)
        out.visitLabel(entry)
        if (!handler.takesException) out.visitInsn(Opcodes.POP)
    }

    /** Ends the `try` whose last block is at [last]. */
    private fun guard(blocks: List<Block>, last: Int, handlers: Map<Block, Label>) {
        val catches = blocks[last].catches
        if (catches.isEmpty()) return
        val guarded = blocks.subList(0, last + 1).takeLastWhile { it.catches == catches }
        if (guarded.none { block -> block.steps.any { it.canThrow } }) return
        val end = Label().also(out::visitLabel)
        for (catch in catches) {
            out.visitTryCatchBlock(
                guarded[0].label,
                end,
                handlers.getValue(catch.handler),
                catch.type,
            )
        }
    }

    private fun write(step: Step, block: Block) {
        if (step.form == Step.Form.TYPED) return write(step, step.kind, block)
        check(step.variants != 0 || step.form <= Step.Form.MOVE) {
            "a register is read as a type that it does not hold"
        }
        val isRepeated = step.variants.countOneBits() > 1
        Kind.each(step.variants) { kind ->
            if (isRepeated) fresh.clear()
            write(step, kind, block)
        }
    }

    private fun write(step: Step, kind: Int, block: Block) {
        val start = loadOperands(step, kind)
        if (step.canThrow && step.line != line) {
            line = step.line
            if (line != Step.NONE) out.visitLineNumber(line, Label().also(out::visitLabel))
        }
        with(step.operation) { out.write(kind) }
        if (step.wanted == 0) {
            if (step.value != 0) out.visitInsn(if (Kind.width(kind) == 2) Opcodes.POP2 else Opcodes.POP)
            return fresh.clear()
        }
        val slot = slotOf(step.target, kind)
        out.visitVarInsn(Opcodes.ISTORE + Kind.offset(kind), slot)
        val isCaught = block.takesException && step === block.steps[0]
        if (isCaught || block.catches.any { it.handler.live[step.target] and kind != 0 }) return fresh.clear()
        fresh += Fresh(slot, start, out.instructions.last)
    }

    /**
     * From the last operand to the first. One that was just made, and is not read again, stays on the stack, so the
     * operands before it are loaded ahead of its code. Returns the node that all their code follows.
     */
    private fun loadOperands(step: Step, open: Int): AbstractInsnNode {
        var after = out.instructions.last
        for (operand in step.reads.indices.reversed()) {
            val kind = step.kindOf(operand, open)
            val slot = slotOf(step.reads[operand], kind)
            val place = fresh.indexOfLast { it.slot == slot }
            if (place >= 0 && place == fresh.lastIndex && step.isLastRead[operand]) {
                val value = fresh.removeAt(place)
                out.instructions.remove(value.store)
                after = value.after
            } else {
                if (place >= 0) fresh.subList(0, place + 1).clear()
                out.instructions.insert(after, VarInsnNode(Opcodes.ILOAD + Kind.offset(kind), slot))
            }
        }
        return after
    }

    private fun slotOf(register: Int, kind: Int): Int {
        val variable = register * Kind.COUNT + Kind.offset(kind)
        if (slots[variable] == Step.NONE) {
            slots[variable] = nextSlot
            nextSlot += Kind.width(kind)
        }
        return slots[variable]
    }
}
