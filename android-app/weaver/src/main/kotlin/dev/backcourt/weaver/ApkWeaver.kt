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
        val weaver = DexWeaver(hierarchy, hooks, Placements(clients.patches), cache)
        val copies = dexFiles.parallelStream().map(weaver::weave).toList().flatten()
        val table = SymbolTable(clients)
        val code = copies + dexFiles.map { it.bytes } + table.toDex() + probe.bytes
        return WovenCode(code, table.clients, table.hasTimerHooks)
    }
}

/** [clients] is the JSON of `AppInfo.clients`. */
internal data class WovenCode(val dexFiles: List<ByteArray>, val clients: String, val hasTimerHooks: Boolean)
