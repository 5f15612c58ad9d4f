package dev.backcourt.device.dex.code

import com.googlecode.d2j.DexLabel
import com.googlecode.d2j.dex.Dex2Asm
import com.googlecode.d2j.node.insn.AbstractMethodStmtNode
import com.googlecode.d2j.node.insn.BaseSwitchStmtNode
import com.googlecode.d2j.node.insn.ConstStmtNode
import com.googlecode.d2j.node.insn.DexStmtNode
import com.googlecode.d2j.node.insn.FieldStmtNode
import com.googlecode.d2j.node.insn.FillArrayDataStmtNode
import com.googlecode.d2j.node.insn.FilledNewArrayStmtNode
import com.googlecode.d2j.node.insn.JumpStmtNode
import com.googlecode.d2j.node.insn.MethodCustomStmtNode
import com.googlecode.d2j.node.insn.MethodPolymorphicStmtNode
import com.googlecode.d2j.node.insn.MethodStmtNode
import com.googlecode.d2j.node.insn.PackedSwitchStmtNode
import com.googlecode.d2j.node.insn.SparseSwitchStmtNode
import com.googlecode.d2j.node.insn.Stmt1RNode
import com.googlecode.d2j.node.insn.Stmt2R1NNode
import com.googlecode.d2j.node.insn.Stmt2RNode
import com.googlecode.d2j.node.insn.Stmt3RNode
import com.googlecode.d2j.node.insn.TypeStmtNode
import com.googlecode.d2j.reader.Op
import dev.backcourt.device.dex.code.Kind.INT
import dev.backcourt.device.dex.code.Kind.REFERENCE
import dev.backcourt.device.dex.code.Step.Companion.NONE
import dev.backcourt.device.dex.code.Step.Form
import org.objectweb.asm.Label
import org.objectweb.asm.Opcodes

/** What each dex instruction reads, makes and does, in a method that returns the kind [returned]. */
internal class Steps(private val spare: Int, private val returned: Int, private val labelOf: (DexLabel) -> Label) {
    fun addTo(steps: MutableList<Step>, source: DexStmtNode) {
        if (source is FilledNewArrayStmtNode) {
            steps += filledArray(source)
        } else if (source.op != Op.NOP) {
            steps += stepOf(source)
        }
    }

    private fun stepOf(source: DexStmtNode): Step = when (source) {
        is AbstractMethodStmtNode -> call(source)

        is FieldStmtNode -> field(source)

        is ConstStmtNode -> constant(source.a, source.value)

        is JumpStmtNode -> jump(source)

        is Stmt1RNode -> withOneRegister(source.op, source.a)

        is Stmt2RNode -> withTwoRegisters(source.op, source.a, source.b)

        is Stmt3RNode -> withThreeRegisters(source.op, source.a, source.b, source.c)

        is Stmt2R1NNode -> Arithmetic.withLiteral(source)

        is TypeStmtNode -> withType(source.op, source.a, source.b, source.type)

        is BaseSwitchStmtNode -> switch(source)

        is FillArrayDataStmtNode -> typed(source.ra, REFERENCE, 0, NONE) { ArrayData.write(source.array, this) }

        else -> {
            check(source.op == Op.RETURN_VOID) { "an instruction is damaged" }
            typed(NOTHING, NOTHING, 0, NONE) { visitInsn(Opcodes.RETURN) }
        }
    }

    private fun call(source: AbstractMethodStmtNode): Step {
        val op = source.op
        val isStatic = op == Op.INVOKE_STATIC || op == Op.INVOKE_STATIC_RANGE || source is MethodCustomStmtNode
        val parameters = source.proto.parameterTypes
        val receivers = if (isStatic) 0 else 1
        val kinds = IntArray(receivers + parameters.size) {
            if (it < receivers) REFERENCE else Kind.of(parameters[it - receivers])
        }
        // Dex lists both registers of a wide argument.
        var position = 0
        val reads = IntArray(kinds.size) { operand ->
            source.args[position].also {
                position +=
                    Kind.width(kinds[operand])
            }
        }
        return typed(reads, kinds, Value.of(source.proto.returnType), NONE) {
            if (source is MethodCustomStmtNode) {
                val site = source.callSite
                val bootstrap = Dex2Asm.convertHandler(site.bootstrapMethodHandler)
                val constants = Dex2Asm.convertConstantValues(site.extraArguments)
                visitInvokeDynamicInsn(site.methodName, site.methodProto.desc, bootstrap, *constants)
            } else {
                val method = (source as? MethodStmtNode)?.method ?: (source as MethodPolymorphicStmtNode).method
                val opcode = when (op) {
                    Op.INVOKE_STATIC, Op.INVOKE_STATIC_RANGE -> Opcodes.INVOKESTATIC
                    Op.INVOKE_INTERFACE, Op.INVOKE_INTERFACE_RANGE -> Opcodes.INVOKEINTERFACE
                    Op.INVOKE_DIRECT, Op.INVOKE_DIRECT_RANGE -> Opcodes.INVOKESPECIAL
                    Op.INVOKE_SUPER, Op.INVOKE_SUPER_RANGE -> Opcodes.INVOKESPECIAL
                    else -> Opcodes.INVOKEVIRTUAL
                }
                val onInterface = opcode == Opcodes.INVOKEINTERFACE
                visitMethodInsn(opcode, internalName(method.owner), method.name, source.proto.desc, onInterface)
            }
        }
    }

    private fun field(source: FieldStmtNode): Step {
        val field = source.field
        val kind = Kind.of(field.type)

        fun access(opcode: Int) = Operation {
            visitFieldInsn(opcode, internalName(field.owner), field.name, field.type)
        }
        return when {
            source.op >= Op.SPUT -> typed(source.a, kind, 0, NONE, access(Opcodes.PUTSTATIC))

            source.op >= Op.SGET -> typed(NOTHING, NOTHING, Value.of(field.type), source.a, access(Opcodes.GETSTATIC))

            source.op < Op.IPUT -> typed(source.b, REFERENCE, Value.of(field.type), source.a, access(Opcodes.GETFIELD))

            else -> typed(
                intArrayOf(source.b, source.a),
                intArrayOf(REFERENCE, kind),
                0,
                NONE,
                access(Opcodes.PUTFIELD),
            )
        }
    }

    private fun constant(target: Int, constant: Any): Step = when (constant) {
        is Int -> number(target, constant.toLong(), if (constant == 0) Value.ZERO else NARROW)
        is Long -> number(target, constant, WIDE)
        is String -> typed(NOTHING, NOTHING, REFERENCE, target) { push(constant) }
        else -> typed(NOTHING, NOTHING, REFERENCE, target) { visitLdcInsn(Dex2Asm.convertConstantValue(constant)) }
    }

    private fun number(target: Int, bits: Long, value: Int) =
        Step(Form.CONSTANT, NOTHING, NOTHING, value, target) { push(bits, it) }

    private fun move(target: Int, source: Int) = Step(Form.MOVE, intArrayOf(source), intArrayOf(Kind.ALL), 0, target) {}

    private fun jump(source: JumpStmtNode): Step {
        val op = source.op
        val label = labelOf(source.label)
        if (op <= Op.GOTO_32) return typed(NOTHING, NOTHING, 0, NONE) { visitJumpInsn(Opcodes.GOTO, label) }
        val withZero = op >= Op.IF_EQZ
        val test = op - if (withZero) Op.IF_EQZ else Op.IF_EQ
        val reads = if (withZero) intArrayOf(source.a) else intArrayOf(source.a, source.b)
        // The first two tests, "equal" and "not equal", also take references.
        return Step(Form.TEST, reads, IntArray(reads.size) { if (test < 2) INT or REFERENCE else INT }, 0, NONE) {
            val first = when {
                it == INT -> if (withZero) Opcodes.IFEQ else Opcodes.IF_ICMPEQ
                withZero -> Opcodes.IFNULL
                else -> Opcodes.IF_ACMPEQ
            }
            visitJumpInsn(first + test, label)
        }
    }

    private fun switch(source: BaseSwitchStmtNode) = typed(source.a, INT, 0, NONE) {
        val cases = source.labels.map(labelOf).toTypedArray()
        val otherwise = Label()
        if (source is PackedSwitchStmtNode && cases.isNotEmpty()) {
            visitTableSwitchInsn(source.firstCase, source.firstCase + cases.lastIndex, otherwise, *cases)
        } else {
            visitLookupSwitchInsn(otherwise, (source as? SparseSwitchStmtNode)?.cases ?: NOTHING, cases)
        }
        visitLabel(otherwise)
    }

    private fun withOneRegister(op: Op, register: Int): Step = when (op) {
        // The JVM has put it on the stack.
        Op.MOVE_EXCEPTION -> typed(NOTHING, NOTHING, REFERENCE, register) {}

        Op.THROW -> typed(register, REFERENCE, 0, NONE) { visitInsn(Opcodes.ATHROW) }

        Op.MONITOR_ENTER -> typed(register, REFERENCE, 0, NONE) { visitInsn(Opcodes.MONITORENTER) }

        Op.MONITOR_EXIT -> typed(register, REFERENCE, 0, NONE) { visitInsn(Opcodes.MONITOREXIT) }

        else -> typed(register, returned, 0, NONE) { visitInsn(Opcodes.IRETURN + Kind.offset(returned)) }
    }

    private fun withTwoRegisters(op: Op, a: Int, b: Int): Step = when {
        op <= Op.MOVE_OBJECT_16 -> move(a, b)
        op == Op.ARRAY_LENGTH -> typed(b, REFERENCE, INT, a) { visitInsn(Opcodes.ARRAYLENGTH) }
        op >= Op.ADD_INT_2ADDR -> Arithmetic.binary(op, a, a, b)
        else -> Arithmetic.unary(op, a, b)
    }

    private fun withThreeRegisters(op: Op, a: Int, b: Int, c: Int): Step {
        if (op <= Op.CMP_LONG) return Arithmetic.comparison(op, a, b, c)
        if (op >= Op.ADD_INT) return Arithmetic.binary(op, a, b, c)
        val isRead = op < Op.APUT
        val place = op - if (isRead) Op.AGET else Op.APUT
        val kinds = ELEMENT_KINDS[place]
        val operation = Operation {
            val offset = if (kinds == INT) SMALL_ELEMENTS[place - 3] - Opcodes.IALOAD else Kind.offset(it)
            visitInsn((if (isRead) Opcodes.IALOAD else Opcodes.IASTORE) + offset)
        }
        if (isRead) return Step(Form.GET_ELEMENT, intArrayOf(b, c), intArrayOf(REFERENCE, INT), kinds, a, operation)
        return Step(Form.PUT_ELEMENT, intArrayOf(b, c, a), intArrayOf(REFERENCE, INT, kinds), 0, NONE, operation)
    }

    private fun withType(op: Op, a: Int, b: Int, type: String): Step {
        fun naming(opcode: Int) = Operation { visitTypeInsn(opcode, internalName(type)) }
        return when (op) {
            Op.CHECK_CAST -> typed(a, REFERENCE, Value.of(type), a, naming(Opcodes.CHECKCAST))

            Op.INSTANCE_OF -> typed(b, REFERENCE, INT, a, naming(Opcodes.INSTANCEOF))

            Op.NEW_INSTANCE -> typed(NOTHING, NOTHING, REFERENCE, a, naming(Opcodes.NEW))

            else -> typed(b, INT, Value.of(type), a) {
                if (Kind.of(type[1]) == REFERENCE) {
                    visitTypeInsn(Opcodes.ANEWARRAY, internalName(type.drop(1)))
                } else {
                    visitIntInsn(Opcodes.NEWARRAY, Opcodes.T_BOOLEAN + "ZCFDBSIJ".indexOf(type[1]))
                }
            }
        }
    }

    /** Android allows this only for `int` and for references. The last step's target is set by `move-result`. */
    private fun filledArray(source: FilledNewArrayStmtNode): List<Step> = buildList {
        val number = spare + 1
        add(constant(number, source.args.size))
        add(withType(Op.NEW_ARRAY, spare, number, source.type))
        for ((index, element) in source.args.withIndex()) {
            add(constant(number, index))
            add(withThreeRegisters(if (source.type == "[I") Op.APUT else Op.APUT_OBJECT, element, spare, number))
        }
        add(move(NONE, spare))
    }

    companion object {
        /** How many registers are needed from `spare` on. */
        const val SPARE_REGISTERS = 2
        private const val NARROW = INT or Kind.FLOAT
        private const val WIDE = Kind.LONG or Kind.DOUBLE
        private val NOTHING = IntArray(0)

        /** For `aget` and the six after it. The last four are for `boolean`, `byte`, `char` and `short`. */
        private val ELEMENT_KINDS = intArrayOf(NARROW, WIDE, REFERENCE, INT, INT, INT, INT)
        private val SMALL_ELEMENTS = intArrayOf(Opcodes.BALOAD, Opcodes.BALOAD, Opcodes.CALOAD, Opcodes.SALOAD)
    }
}
