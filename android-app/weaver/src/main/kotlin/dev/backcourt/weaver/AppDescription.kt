package dev.backcourt.weaver

import dev.backcourt.weaver.resolve.Resolution

/** The weaver's answer to the harness. Its shape is `AppInfo` in harness/instrument/instrument.ts. */
internal class AppDescription(
    private val manifest: Manifest,
    private val code: WovenCode,
    private val dexFiles: List<Dex>,
) {
    fun toJson(): String = json(
        "packageName" to quote(manifest.packageName),
        "launcherActivity" to manifest.launcherActivity?.let(::quote),
        "minSdk" to manifest.minSdk,
        "targetSdk" to (manifest.targetSdk ?: manifest.minSdk),
        "testOnly" to manifest.testOnly,
        "permissions" to manifest.permissions.map(::quote),
        "clients" to code.clients,
        "lacksTimerHooks" to true.takeUnless { code.hasTimerHooks },
        "mapIds" to dexFiles.flatMap { it.mapIds() }.distinct().map(::quote),
    )

    companion object {
        fun clientsJson(resolutions: List<Resolution>): String = resolutions.map {
            json(
                "client" to quote(it.client),
                "place" to quote(javaName(it.place)),
                "leftAlone" to (it as? Resolution.LeftAlone)?.why?.let(::quote),
            )
        }.toString()

        private fun json(vararg fields: Pair<String, Any?>) =
            fields.filter { it.second != null }.joinToString(",", "{", "}") { (name, value) -> "\"$name\":$value" }

        private fun quote(text: String) = text.asIterable().joinToString("", "\"", "\"") {
            if (it in ' '..'~' && it !in "\"\\") "$it" else "\\u%04x".format(it.code)
        }
    }
}
