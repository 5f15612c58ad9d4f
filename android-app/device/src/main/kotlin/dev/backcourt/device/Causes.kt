package dev.backcourt.device

/** A chain of causes can be a circle. */
private const val MAX_CAUSES = 20

internal val Throwable.rootCause: Throwable get() = generateSequence(this) { it.cause }.take(MAX_CAUSES).last()
