package dev.backcourt.weaver

/** Tells an app without Volley from one whose Volley a minifier has made unrecognisable. */
internal object VolleyCheck {
    private val NEEDED = mapOf(
        "Request" to listOf("addMarker", "finish", "getUrl", "getCacheKey", "getTimeoutMs", "shouldCache"),
        "RequestQueue" to listOf("add", "start"),
    )

    /** A minifier renames classes and methods, but leaves this marker's text. */
    private const val MARKER = "network-queue-take"

    fun isPresent(dexFiles: List<Dex>, hierarchy: Hierarchy): Boolean {
        fun methodsOf(type: String) = hierarchy["Lcom/android/volley/$type;"]?.methods?.map { it.name }.orEmpty()
        if (NEEDED.all { (type, methods) -> methodsOf(type).containsAll(methods) }) return true
        // The probe knows the marker too, and is there when an instrumented APK comes back in.
        val appCode = dexFiles.filterNot { it.holdsProbe }
        if (appCode.none { it.file.stringSection.binarySearch(MARKER) >= 0 }) return false
        throw BadInput(
            "its Volley was renamed or shrunk by a minifier, so the probe cannot hook it. Use a debug build, " +
                "or add this rule to proguard-rules.pro: -keep class com.android.volley.** { *; }",
        )
    }
}
