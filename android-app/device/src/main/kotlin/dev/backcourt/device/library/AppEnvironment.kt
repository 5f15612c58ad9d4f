package dev.backcourt.device.library

/** The environment as the app reads it. The host's may hold secrets, and its PATH leads a check for root to `su`. */
object AppEnvironment {
    private val variables = mapOf(
        "ANDROID_DATA" to "/data",
        "ANDROID_ROOT" to "/system",
        "PATH" to "/product/bin:/system/bin:/system/xbin:/vendor/bin",
    )

    @JvmStatic
    fun getenv(name: String): String? = variables[name]

    @JvmStatic
    fun getenv(): Map<String, String> = variables.toMap()
}
