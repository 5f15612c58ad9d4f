package dev.backcourt.weaver.resolve

import com.android.tools.smali.dexlib2.iface.reference.MethodReference

/** An instruction, by its index in the method as the app shipped it. */
internal data class Site(val method: MethodReference, val index: Int)

/** A change that a profile asks for. Its text is part of the key under which a patched dex is cached. */
internal sealed interface Patch {
    val hooks: List<MethodReference>

    /** The method returns at once: nothing, or else its receiver. */
    data class Return(val method: MethodReference) : Patch {
        override val hooks get() = emptyList<MethodReference>()
    }

    /** Calls [hook], which returns nothing, at the top of [method] with the [registers] that hold its parameters. */
    data class Enter(val method: MethodReference, val registers: List<Int>, val hook: MethodReference) : Patch {
        override val hooks get() = listOf(hook)

        init {
            requireEncodable(registers)
        }
    }

    /**
     * Calls [hook], which returns nothing, with [registers] each time before the instruction at [site] runs. That must
     * be one that can throw, so that a handler which guards a lock covers it.
     */
    data class Observe(val site: Site, val registers: List<Int>, val hook: MethodReference) : Patch {
        override val hooks get() = listOf(hook)

        init {
            requireEncodable(registers)
        }
    }

    /**
     * Sends a call of [target] through a new method of the calling class: at [site], or else everywhere. [enter] gets
     * the [arguments] at these positions, where a receiver is 0, and returns a token. Then [returned] gets the token
     * and the result, or [threw] the token and the exception, which goes on to the app.
     */
    data class Wrap(
        val target: MethodReference,
        val site: Site?,
        val arguments: List<Int>,
        val enter: MethodReference,
        val returned: MethodReference,
        val threw: MethodReference,
        val exchange: Exchange? = null,
    ) : Patch {
        override val hooks get() = listOfNotNull(enter, returned, threw, exchange?.hook)
    }

    /** [hook] gets the token and the object at this position of a wrapped call, and returns the one to pass instead. */
    data class Exchange(val argument: Int, val hook: MethodReference)
}

internal fun List<Int>.isRange() = zipWithNext().all { (one, next) -> next == one + 1 }

private fun requireEncodable(registers: List<Int>) {
    val fitsShortForm = registers.size <= 5 && registers.all { it < 16 }
    if (!registers.isRange() && !fitsShortForm) throw Unresolved("a place to hook has no register to spare")
}
