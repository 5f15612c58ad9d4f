package dev.backcourt.weaver.volley

import dev.backcourt.weaver.resolve.Code

/** An instruction of a method that has been read. */
internal data class Place(val code: Code, val index: Int) {
    val site get() = code.site(index)
}

/** Where control can go from [start] without an exception, and without entering an instruction that [stops] it. */
internal fun Code.reachedFrom(start: Int, stops: (Int) -> Boolean = { false }): Set<Int> =
    closure(start, stops, ::successors)

/** The instructions from which control gets to [end] in that way. */
internal fun Code.leadingTo(end: Int, stops: (Int) -> Boolean): Set<Int> {
    val predecessors = indices.flatMap { from ->
        successors(from).map { it to from }
    }.groupBy({ it.first }) { it.second }
    return closure(end, stops) { predecessors[it].orEmpty() }
}

/** Every origin of the values that a branch tests. */
internal fun Code.testedAt(test: Int): List<Int> =
    (listOf(registerAt(test)) + operandsAt(test)).flatMap { originsOf(test, it) }

internal fun Code.isTest(index: Int) = opcodeAt(index)!!.name.startsWith("if-")

internal fun Code.argumentTypesAt(index: Int): List<String> =
    callAt(index)?.let { Code.argumentTypes(it, Code.isStatic(instructions[index])) }.orEmpty()

private fun closure(start: Int, stops: (Int) -> Boolean, next: (Int) -> List<Int>): Set<Int> {
    val found = sortedSetOf(start)
    val pending = ArrayDeque(found)
    while (pending.isNotEmpty()) next(pending.removeLast()).filterTo(pending) { !stops(it) && found.add(it) }
    return found
}
