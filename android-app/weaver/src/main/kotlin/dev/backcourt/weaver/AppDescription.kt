package dev.backcourt.weaver

/** The weaver's answer to the harness. Its shape is `AppInfo` in harness/instrument/instrument.ts. */
internal class AppDescription(private val manifest: Manifest, private val hasVolley: Boolean) {
    fun toJson(): String = listOfNotNull(
        "packageName" to quote(manifest.packageName),
        manifest.launcherActivity?.let { "launcherActivity" to quote(it) },
        "minSdk" to manifest.minSdk,
        "targetSdk" to (manifest.targetSdk ?: manifest.minSdk),
        "testOnly" to manifest.testOnly,
        "permissions" to manifest.permissions.map(::quote),
        "hasVolley" to hasVolley,
    ).joinToString(",", "{", "}") { (name, value) -> "\"$name\":$value" }

    private fun quote(text: String) = text.asIterable().joinToString("", "\"", "\"") {
        if (it in ' '..'~' && it !in "\"\\") "$it" else "\\u%04x".format(it.code)
    }
}
