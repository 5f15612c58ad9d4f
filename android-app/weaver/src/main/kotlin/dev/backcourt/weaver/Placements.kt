package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import dev.backcourt.weaver.resolve.Patch

/** The profiles' patches, by where they go. */
internal class Placements(patches: List<Patch>) {
    private val distinct = patches.distinct()
    private val byMethod = distinct.groupBy(::methodOf)
    private val types = byMethod.keys.mapNotNullTo(HashSet()) { it?.definingClass }
    private val everywhere = byMethod[null].orEmpty().filterIsInstance<Patch.Wrap>()

    /** Changes whenever [dex] would be patched differently, and not for a patch in another. */
    fun fingerprint(dex: Dex): String {
        val own = dex.classes.mapTo(HashSet()) { it.type }
        return distinct.filter { patch -> methodOf(patch)?.let { it.definingClass in own } ?: true }.joinToString("\n")
    }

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
