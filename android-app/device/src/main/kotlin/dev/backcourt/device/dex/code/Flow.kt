package dev.backcourt.device.dex.code

import dev.backcourt.device.dex.code.Step.Form

/** Finds the types that dex leaves open: forwards from what is written to a register, and backwards from what is read. */
internal object Flow {
    /** Returns the blocks that can be reached. [parameters] has a [Value] for each register. */
    fun solve(blocks: List<Block>, parameters: IntArray): List<Block> {
        blocks.first().values = parameters
        val changed = hashSetOf(blocks.first())
        while (changed.isNotEmpty()) for (block in blocks) if (changed.remove(block)) followValues(block, changed)

        val reached = blocks.filter { it.values != null }
        for (block in blocks) block.live = IntArray(parameters.size)
        do {
            var hasChanged = false
            for (block in reached.asReversed()) if (followReads(block)) hasChanged = true
        } while (hasChanged)
        return reached
    }

    private fun followValues(block: Block, changed: MutableSet<Block>) {
        val values = block.values!!.clone()
        for (step in block.steps) {
            if (step.canThrow) for (catch in block.catches) if (merge(values, catch.handler)) changed += catch.handler
            val value = when (step.form) {
                Form.MOVE -> values[step.reads[0]]
                Form.GET_ELEMENT -> Value.elementOf(values[step.reads[0]], step.value)
                else -> step.value
            }
            val kinds = when (step.form) {
                Form.PUT_ELEMENT -> Value.elementOf(values[step.reads[0]], step.kinds[2]) and values[step.reads[2]]
                Form.TEST -> step.kinds[0] and values[step.reads.first()] and values[step.reads.last()]
                else -> value
            }
            step.kind = (kinds and Kind.ALL).takeLowestOneBit()
            if (step.target != Step.NONE) values[step.target] = value
        }
        for (next in block.next) if (merge(values, next)) changed += next
    }

    private fun merge(values: IntArray, into: Block): Boolean {
        val known = into.values ?: return true.also { into.values = values.clone() }
        var hasChanged = false
        for (register in values.indices) {
            if (known[register] == values[register]) continue
            val common = Value.common(known[register], values[register])
            if (common != known[register]) hasChanged = true
            known[register] = common
        }
        return hasChanged
    }

    private fun followReads(block: Block): Boolean {
        val live = IntArray(block.live.size)
        for (next in block.next) add(next.live, live)
        for (index in block.steps.indices.reversed()) {
            val step = block.steps[index]
            if (step.target != Step.NONE) {
                step.wanted = live[step.target]
                live[step.target] = 0
            }
            for (operand in step.reads.indices) {
                val register = step.reads[operand]
                val kinds = step.kindOf(operand, step.variants)
                step.isLastRead[operand] = live[register] and kinds == 0
                live[register] = live[register] or kinds
            }
            if (step.canThrow) for (catch in block.catches) add(catch.handler.live, live)
        }
        return !live.contentEquals(block.live).also { block.live = live }
    }

    private fun add(kinds: IntArray, to: IntArray) {
        for (register in to.indices) to[register] = to[register] or kinds[register]
    }
}
