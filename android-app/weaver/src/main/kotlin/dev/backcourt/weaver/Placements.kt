package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import dev.backcourt.weaver.resolve.Patch

/** The profiles' patches, by where they go. */
internal class Placements(patches: List<Patch>) {
    private val byMethod = patches.distinct().groupBy(::methodOf)
    private val everywhere = byMethod[null].orEmpty().filterIsInstance<Patch.Wrap>()

    /** The classes that have a patch of their own. */
    val types: Set<String> = byMethod.keys.mapNotNullTo(HashSet()) { it?.definingClass }

    /** The names of the methods whose calls are wrapped in every class. */
    val wrappedNames: Set<String> = everywhere.mapTo(HashSet()) { it.target.name }

    fun inClass(type: String): List<Patch> =
        if (type in types) byMethod.filterKeys { it?.definingClass == type }.values.flatten() else emptyList()

    fun inMethod(type: String, method: Method): List<Patch> =
        if (type in types) byMethod[ImmutableMethodReference.of(method)].orEmpty() else emptyList()

    fun wrapOf(target: MethodReference): Patch.Wrap? =
        everywhere.find { it.target.name == target.name && it.target == target }

    private fun methodOf(patch: Patch): MethodReference? = when (patch) {
        is Patch.Return -> patch.method
        is Patch.Enter -> patch.method
        is Patch.Observe -> patch.site.method
        is Patch.Wrap -> patch.site?.method
    }
}
