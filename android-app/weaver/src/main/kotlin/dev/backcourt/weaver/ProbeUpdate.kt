package dev.backcourt.weaver

import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Resolution

/**
 * The code of an APK that is woven already, with [probe] in place of its own. Its patches stay as they are, which is
 * sound only while [probe] still declares every hook that they call.
 */
internal fun replaceProbe(dexFiles: List<Dex>, hierarchy: Hierarchy, probe: Dex): WovenCode {
    val old = dexFiles.first { it.holdsProbe }
    val holdsAppCode = old.classes.any { !it.type.startsWith("Ldev/backcourt/probe/") && "/Backcourt" !in it.type }
    val patches = Hooks(old, hierarchy).patches()
    val table = hierarchy[SymbolTable.TYPE]?.let(SymbolTable::read)
    val offered = probe.classes.flatMap { it.directMethods }.map { "$it" }
    val fitsTable = table == null || (table.isCurrent && offered.containsAll(table.hooks))
    val keepsPatches = patches.isNotEmpty() && Hooks(probe, hierarchy).patches().toSet().containsAll(patches)
    if (holdsAppCode || !fitsTable || !keepsPatches) {
        throw BadInput("it was instrumented by another version of backcourt. Use the original APK.")
    }
    val clients = table?.clients ?: clientsOfFirstRelease(AppCode(dexFiles - old, hierarchy, probe))
    val code = dexFiles.map { if (it === old) probe.bytes else it.bytes }
    return WovenCode(code, clients, table?.hasTimerHooks == true)
}

/** That release wrote no table, and hooked only a Volley that had kept its names. */
private fun clientsOfFirstRelease(app: AppCode): String = AppDescription.clientsJson(
    Clients(app).resolutions.map {
        val wasHooked = it is Resolution.Hooked && it.client == "volley" && it.patches.isEmpty()
        val why = "an older backcourt instrumented this APK. Use the original one"
        if (wasHooked) it else Resolution.LeftAlone(it.client, it.place, why)
    },
)
