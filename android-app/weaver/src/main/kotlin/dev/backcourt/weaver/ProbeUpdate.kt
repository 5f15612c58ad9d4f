package dev.backcourt.weaver

/**
 * The code of an APK that is woven already, with [probe] in place of its own. Its patches stay as they are, which is
 * sound only while [probe] still declares every hook that they call.
 */
internal fun replaceProbe(dexFiles: List<Dex>, hierarchy: Hierarchy, probe: Dex): List<ByteArray> {
    val old = dexFiles.first { it.holdsProbe }
    val holdsAppCode = old.classes.any { !it.type.startsWith("Ldev/backcourt/probe/") && "/Backcourt" !in it.type }
    val patches = Hooks(old, hierarchy).patches
    if (holdsAppCode || patches.isEmpty() || !Hooks(probe, hierarchy).patches.containsAll(patches)) {
        throw BadInput("it was instrumented by another version of backcourt. Use the original APK.")
    }
    return dexFiles.map { if (it === old) probe.bytes else it.bytes }
}
