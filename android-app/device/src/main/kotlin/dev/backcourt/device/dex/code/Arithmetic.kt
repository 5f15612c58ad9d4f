package dev.backcourt.device.dex.code

import com.googlecode.d2j.node.insn.Stmt2R1NNode
import com.googlecode.d2j.reader.Op
import org.objectweb.asm.Opcodes

/** The steps that compute. Each family has the same order of operators in dex, so an opcode's place says which it is. */
internal object Arithmetic {
    private val OPERATORS = intArrayOf(
        Opcodes.IADD, Opcodes.ISUB, Opcodes.IMUL, Opcodes.IDIV, Opcodes.IREM,
        Opcodes.IAND, Opcodes.IOR, Opcodes.IXOR, Opcodes.ISHL, Opcodes.ISHR, Opcodes.IUSHR,
    )

    /** From and to, for each of `int-to-long` and those after it. */
    private val CONVERSIONS = "IJ IF ID JI JF JD FI FJ FD DI DJ DF II II II".split(' ')

    fun binary(op: Op, target: Int, left: Int, right: Int): Step {
        val plain = if (op >= Op.ADD_INT_2ADDR) Op.OPS[op - Op.ADD_INT_2ADDR + Op.ADD_INT.opcode] else op
        val (kind, first) = when {
            plain >= Op.ADD_DOUBLE -> Kind.DOUBLE to Op.ADD_DOUBLE
            plain >= Op.ADD_FLOAT -> Kind.FLOAT to Op.ADD_FLOAT
            plain >= Op.ADD_LONG -> Kind.LONG to Op.ADD_LONG
            else -> Kind.INT to Op.ADD_INT
        }
        val rightKind = if (plain in Op.SHL_LONG..Op.USHR_LONG) Kind.INT else kind
        return typed(intArrayOf(left, right), intArrayOf(kind, rightKind), kind, target) {
            visitInsn(OPERATORS[plain - first] + Kind.offset(kind))
        }
    }

    fun comparison(op: Op, target: Int, left: Int, right: Int): Step {
        val (kind, opcode) = when (op) {
            Op.CMPL_FLOAT -> Kind.FLOAT to Opcodes.FCMPL
            Op.CMPG_FLOAT -> Kind.FLOAT to Opcodes.FCMPG
            Op.CMPL_DOUBLE -> Kind.DOUBLE to Opcodes.DCMPL
            Op.CMPG_DOUBLE -> Kind.DOUBLE to Opcodes.DCMPG
            else -> Kind.LONG to Opcodes.LCMP
        }
        return typed(intArrayOf(left, right), intArrayOf(kind, kind), Kind.INT, target) { visitInsn(opcode) }
    }

    fun withLiteral(source: Stmt2R1NNode): Step = typed(source.srcReg, Kind.INT, Kind.INT, source.distReg) {
        val operator = OPERATORS[source.op - if (source.op >= Op.ADD_INT_LIT8) Op.ADD_INT_LIT8 else Op.ADD_INT_LIT16]
        push(source.content)
        // The register is taken from the literal.
        if (operator == Opcodes.ISUB) visitInsn(Opcodes.SWAP)
        visitInsn(operator)
    }

    fun unary(op: Op, target: Int, source: Int): Step {
        if (op >= Op.INT_TO_LONG) {
            val place = op - Op.INT_TO_LONG
            val letters = CONVERSIONS[place]
            return typed(source, Kind.of(letters[0]), Kind.of(letters[1]), target) { visitInsn(Opcodes.I2L + place) }
        }
        val kind = Kind.of("IIJJFD"[op - Op.NEG_INT])
        val flipsBits = op == Op.NOT_INT || op == Op.NOT_LONG
        return typed(source, kind, kind, target) {
            if (flipsBits) push(-1, kind)
            visitInsn((if (flipsBits) Opcodes.IXOR else Opcodes.INEG) + Kind.offset(kind))
        }
    }
}
