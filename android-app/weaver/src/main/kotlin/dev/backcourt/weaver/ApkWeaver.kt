package dev.backcourt.weaver

import java.io.File

/** APK in; instrumented, aligned and signed APK out. The input is only read. */
internal class ApkWeaver(private val probe: Dex, private val cache: DexCache, private val signer: Signer) {
    fun weave(input: File, output: File): AppDescription = Apk(input).use { apk ->
        val manifest = apk.manifest()
        val dexFiles = apk.dexFiles()
        val hierarchy = Hierarchy(dexFiles.flatMap { it.classes })
        val description = AppDescription(manifest, hasVolley = VolleyCheck.isPresent(dexFiles, hierarchy))
        val isWoven = hierarchy[Hooks.PROBE] != null
        val code = if (isWoven) replaceProbe(dexFiles, hierarchy, probe) else patch(dexFiles, hierarchy) + probe.bytes

        val unsigned = File(output.path + ".unsigned")
        try {
            apk.copyTo(unsigned, code, manifest.woven())
            signer.sign(unsigned, output, manifest.minSdk)
        } finally {
            unsigned.delete()
        }
        description
    }

    private fun patch(dexFiles: List<Dex>, hierarchy: Hierarchy): List<ByteArray> {
        val hooks = Hooks(probe, hierarchy)
        val weaver = DexWeaver(hooks)
        val results = dexFiles.parallelStream()
            .map { dex -> cache.getOrPut(dex.bytes, hooks.fingerprint) { weaver.weave(dex) } }
            .toList()
        // Where two dex files define one class the first wins, so each keeps its place and overflow goes last.
        return results.map { it.first() } + results.flatMap { it.drop(1) }
    }
}
