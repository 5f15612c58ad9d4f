package dev.backcourt.device.dex

import java.io.File
import java.net.URLClassLoader

/**
 * Loads the app for one run of its process; a new loader gives it fresh statics. The app sees Android, what Android
 * shares with the JDK, and its own dex files. It sees none of the device's libraries: it may ship another Kotlin or Guava.
 */
internal class AppClassLoader(apk: File, private val code: AppCode, private val onLoad: (String) -> Unit = {}) :
    URLClassLoader(arrayOf(apk.toURI().toURL()), getPlatformClassLoader()) {
    override fun loadClass(name: String, resolve: Boolean): Class<*> = synchronized(getClassLoadingLock(name)) {
        findLoadedClass(name) ?: platformClass(name) ?: ownClass(name) ?: legacyClass(name)
            ?: throw ClassNotFoundException(name)
    }.also { onLoad(name) }

    /** An app may ship a `java.` class that Android lacks. The JVM lets no loader define one, so it gets the JDK's. */
    private fun ownClass(name: String): Class<*>? = code.bytecodeOf(name.replace('.', '/'))?.let {
        if (name.startsWith("java.")) deviceClass(name) else defineClass(name, it, 0, it.size)
    }

    private fun legacyClass(name: String): Class<*>? =
        if (LEGACY_LIBRARY.any(name::startsWith)) deviceClass(name) else null

    companion object {
        private val PLATFORM = listOf(
            "java.", "javax.", "sun.", "jdk.", "android.", "com.android.", "dalvik.", "libcore.",
            "org.json.", "org.w3c.", "org.xml.", "org.xmlpull.", "dev.backcourt.device.process.",
            "dev.backcourt.device.library.", "dev.backcourt.device.crypto.", "dev.backcourt.device.dex.code.ArrayData",
        )

        /** The device's class path has these too, but they are not Android's. */
        private val NOT_PLATFORM = listOf("android.support.", "com.android.volley.")
        private val LEGACY_LIBRARY =
            listOf("org.apache.http.", "org.apache.commons.logging.", "org.apache.commons.codec.")

        init {
            registerAsParallelCapable()
        }

        fun platformClass(name: String): Class<*>? = if (isPlatform(name)) deviceClass(name) else null

        private fun isPlatform(name: String) = PLATFORM.any(name::startsWith) && NOT_PLATFORM.none(name::startsWith) &&
            !JdkClasses.isMissingOnAndroid(name)

        private fun deviceClass(name: String): Class<*>? = try {
            Class.forName(name, false, getSystemClassLoader())
        } catch (_: ClassNotFoundException) {
            null
        }
    }
}
