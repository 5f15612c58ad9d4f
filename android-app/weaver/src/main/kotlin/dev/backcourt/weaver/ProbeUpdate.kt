package dev.backcourt.weaver

/**
 * The code of an APK that is woven already, with [probe] in place of its own. Its patches stay as they are, which is
 * sound only while the two probes declare the same hooks.
 */
internal fun replaceProbe(dexFiles: List<Dex>, hierarchy: Hierarchy, probe: Dex): List<ByteArray> {
    val old = dexFiles.first { it.holdsProbe }
    val holdsAppCode = old.classes.any { !it.type.startsWith("Ldev/backcourt/probe/") && "/Backcourt" !in it.type }
    if (holdsAppCode || Hooks(old, hierarchy).fingerprint != Hooks(probe, hierarchy).fingerprint) {
        throw BadInput("it was instrumented by another version of backcourt. Use the original APK.")
    }
    return dexFiles.map { if (it === old) probe.bytes else it.bytes }
}
