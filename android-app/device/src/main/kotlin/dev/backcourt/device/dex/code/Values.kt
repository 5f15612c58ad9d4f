package dev.backcourt.device.dex.code

/** The JVM's five kinds of value, each a bit, in the order of its opcodes. A set of kinds is their sum. */
internal object Kind {
    const val INT = 1
    const val LONG = 2
    const val FLOAT = 4
    const val DOUBLE = 8
    const val REFERENCE = 16
    const val COUNT = 5
    const val ALL = 31

    fun of(descriptor: String): Int = of(descriptor[0])

    fun of(letter: Char): Int = when (letter) {
        'V' -> 0
        'J' -> LONG
        'F' -> FLOAT
        'D' -> DOUBLE
        'L', '[' -> REFERENCE
        else -> INT
    }

    /** How far its opcode is from the one for an `int`. */
    fun offset(kind: Int): Int {
        check(kind != 0) { "a register is read as a type that it does not hold" }
        return kind.countTrailingZeroBits()
    }

    fun width(kind: Int) = if (kind == LONG || kind == DOUBLE) 2 else 1

    inline fun each(kinds: Int, action: (Int) -> Unit) {
        for (offset in 0 until COUNT) if (kinds and (1 shl offset) != 0) action(1 shl offset)
    }
}

/**
 * What is known of a register's value, in one number. The lowest bits are the kinds that it can be read as, of which a
 * constant has several. For an array of primitives, the kind of its elements and its dimensions follow.
 */
internal object Value {
    private const val DIMENSION = 1 shl 2 * Kind.COUNT

    /** It could be any array. */
    private const val NULL = Kind.ALL.inv()
    const val ZERO = Kind.INT or Kind.FLOAT or Kind.REFERENCE or NULL

    fun of(descriptor: String): Int {
        if (descriptor[0] != '[') return Kind.of(descriptor)
        if (descriptor.last() == ';') return Kind.REFERENCE
        return Kind.REFERENCE + (Kind.of(descriptor.last()) shl Kind.COUNT) + (descriptor.length - 1) * DIMENSION
    }

    /** What holds for both, where two ways through a method meet. */
    fun common(one: Int, other: Int): Int {
        val first = one and NULL
        val second = other and NULL
        val array = if (first == NULL) second else first.takeIf { second == NULL || second == first } ?: 0
        return one and other and Kind.ALL or array
    }

    /** An element of [array], read by an instruction that allows these [kinds]. */
    fun elementOf(array: Int, kinds: Int): Int = when {
        array and NULL == NULL -> kinds or NULL
        array >= 2 * DIMENSION -> array - DIMENSION
        array >= DIMENSION -> array shr Kind.COUNT and Kind.ALL
        else -> kinds
    }
}
