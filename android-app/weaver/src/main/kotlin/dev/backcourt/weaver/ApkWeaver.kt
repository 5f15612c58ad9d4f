package dev.backcourt.weaver

import dev.backcourt.weaver.resolve.AppCode
import java.io.File

/** APK in; instrumented, aligned and signed APK out. The input is only read. */
internal class ApkWeaver(private val probe: Dex, private val cache: DexCache, private val signer: Signer) {
    fun weave(input: File, output: File): AppDescription = Apk(input).use { apk ->
        val manifest = apk.manifest()
        val dexFiles = apk.dexFiles()
        val hierarchy = Hierarchy(dexFiles.flatMap { it.classes })
        val isWoven = hierarchy[Hooks.PROBE] != null
        val woven = if (isWoven) replaceProbe(dexFiles, hierarchy, probe) else patch(dexFiles, hierarchy)

        val unsigned = File(output.path + ".unsigned")
        try {
            apk.copyTo(unsigned, woven.dexFiles, manifest.woven())
            signer.sign(unsigned, output, manifest.minSdk)
        } finally {
            unsigned.delete()
        }
        AppDescription(manifest, woven, dexFiles)
    }

    private fun patch(dexFiles: List<Dex>, hierarchy: Hierarchy): WovenCode {
        val clients = try {
            Clients(AppCode(dexFiles, hierarchy, probe))
        } catch (cause: RuntimeException) {
            throw BadInput("its code is damaged (${cause.message}). Build the APK again.", cause)
        }
        val hooks = Hooks(probe, hierarchy, clients.unsafePackages)
        val placements = Placements(clients.patches)
        val weaver = DexWeaver(hooks, placements)
        val results = dexFiles.parallelStream()
            .map { dex ->
                cache.getOrPut(dex.bytes, hooks.fingerprint + placements.fingerprint(dex)) { weaver.weave(dex) }
            }
            .toList()
        // Where two dex files define one class the first wins, so each keeps its place and overflow goes last.
        val appCode = results.map { it.first() } + results.flatMap { it.drop(1) }
        val table = SymbolTable(clients)
        return WovenCode(appCode + table.toDex() + probe.bytes, table.clients, table.hasTimerHooks)
    }
}

/** [clients] is the JSON of `AppInfo.clients`. */
internal data class WovenCode(val dexFiles: List<ByteArray>, val clients: String, val hasTimerHooks: Boolean)
