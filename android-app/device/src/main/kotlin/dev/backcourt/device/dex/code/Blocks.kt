package dev.backcourt.device.dex.code

import com.googlecode.d2j.DexLabel
import com.googlecode.d2j.Method
import com.googlecode.d2j.node.DexCodeNode
import com.googlecode.d2j.node.DexDebugNode.DexDebugOpNode.LineNumber
import com.googlecode.d2j.node.insn.BaseSwitchStmtNode
import com.googlecode.d2j.node.insn.DexLabelStmtNode
import com.googlecode.d2j.node.insn.DexStmtNode
import com.googlecode.d2j.node.insn.JumpStmtNode
import com.googlecode.d2j.node.insn.Stmt1RNode
import com.googlecode.d2j.reader.Op

/** A method's code, cut into blocks at its jumps, and where each `try` begins and ends. */
internal class Blocks(method: Method, code: DexCodeNode) {
    val all = arrayListOf(Block())

    private val byLabel = HashMap<DexLabel, Block>()
    private val steps = Steps(code.totalRegister, Kind.of(method.returnType)) { blockAt(it).label }
    private var catches = emptyList<Block.Catch>()
    private var goesOn = true

    init {
        val tries = code.tryStmts.orEmpty()
        val starts = tries.associate { guard ->
            guard.start to guard.handler.mapIndexed { index, handler ->
                Block.Catch(guard.type[index]?.let(::internalName), blockAt(handler))
            }
        }
        val ends = tries.mapTo(HashSet()) { it.end }
        for (label in starts.keys + ends) blockAt(label)
        for (statement in code.stmts) targetsOf(statement).forEach(::blockAt)
        val lines = HashMap<DexLabel, Int>()
        code.debugNode?.debugNodes?.forEach { if (it is LineNumber) lines[it.label] = it.line }

        var line = Step.NONE
        var last: Step? = null
        for (statement in code.stmts) {
            if (statement is DexLabelStmtNode) {
                line = lines[statement.label] ?: line
                val block = byLabel[statement.label] ?: continue
                catches = starts[statement.label] ?: if (statement.label in ends) emptyList() else catches
                begin(block)
            } else if (statement.op in RESULTS) {
                checkNotNull(last).target = (statement as Stmt1RNode).a
            } else {
                last = add(statement, line)
            }
        }
    }

    private fun add(statement: DexStmtNode, line: Int): Step? {
        val block = all.last()
        if (statement.op == Op.MOVE_EXCEPTION) block.takesException = true
        val first = block.steps.size
        steps.addTo(block.steps, statement)
        for (index in first until block.steps.size) {
            block.steps[index].canThrow = statement.op.canThrow() || statement.op == Op.FILL_ARRAY_DATA
            block.steps[index].line = line
        }
        val targets = targetsOf(statement)
        targets.mapTo(block.next, ::blockAt)
        goesOn = statement.op.canContinue()
        if (targets.isNotEmpty() || !goesOn) begin(Block())
        return block.steps.lastOrNull()
    }

    private fun begin(block: Block) {
        if (goesOn) all.last().next += block
        goesOn = true
        block.catches = catches
        all += block
    }

    private fun blockAt(label: DexLabel): Block = byLabel.getOrPut(label, ::Block)

    private fun targetsOf(statement: DexStmtNode): List<DexLabel> = when (statement) {
        is JumpStmtNode -> listOf(statement.label)
        is BaseSwitchStmtNode -> statement.labels.asList()
        else -> emptyList()
    }

    private companion object {
        val RESULTS = Op.MOVE_RESULT..Op.MOVE_RESULT_OBJECT
    }
}
