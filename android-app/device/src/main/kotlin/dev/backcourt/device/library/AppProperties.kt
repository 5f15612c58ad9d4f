package dev.backcourt.device.library

import dev.backcourt.device.process.AppProcess
import java.util.Properties

/**
 * The system properties as the app reads them. Libraries tell Android from a desktop by these. The JDK and the device's
 * own libraries ask the same questions and need the true answers, so the real properties stay as they are.
 */
object AppProperties {
    private const val VENDOR = "The Android Project"
    private const val VENDOR_URL = "http://www.android.com/"

    private val fixed = mapOf(
        "file.separator" to "/",
        "java.class.path" to ".",
        "java.class.version" to "50.0",
        "java.home" to "/apex/com.android.art",
        "java.library.path" to "/system/lib64:/system_ext/lib64",
        "java.runtime.name" to "Android Runtime",
        "java.runtime.version" to "0.9",
        "java.specification.name" to "Dalvik Core Library",
        "java.specification.vendor" to VENDOR,
        "java.specification.version" to "0.9",
        "java.vendor" to VENDOR,
        "java.vendor.url" to VENDOR_URL,
        "java.version" to "0",
        "java.vm.name" to "Dalvik",
        "java.vm.specification.name" to "Dalvik Virtual Machine Specification",
        "java.vm.specification.vendor" to VENDOR,
        "java.vm.specification.version" to "0.9",
        "java.vm.vendor" to VENDOR,
        "java.vm.vendor.url" to VENDOR_URL,
        "java.vm.version" to "2.1.0",
        "os.name" to "Linux",
        "path.separator" to ":",
        "user.home" to "",
        "user.name" to "root",
    )

    /** What the JVM says of itself, and Android does not. */
    private val hidden = System.getProperties().stringPropertyNames()
        .filterTo(HashSet()) { name -> listOf("sun.", "jdk.", "java.").any(name::startsWith) }

    private val temporaryFolder get() = AppProcess.current?.app?.dataFolder?.resolve("cache")?.apply { mkdirs() }?.path

    @JvmStatic
    fun getProperty(name: String): String? = when (name) {
        "java.io.tmpdir" -> temporaryFolder
        in fixed, in hidden -> fixed[name]
        else -> System.getProperty(name)
    }

    @JvmStatic
    fun getProperty(name: String, default: String?): String? = getProperty(name) ?: default

    /** A copy, whose changes are passed on. */
    @JvmStatic
    fun getProperties(): Properties {
        val real = System.getProperties()
        val copy = object : Properties() {
            override fun put(key: Any, value: Any): Any? = super.put(key, value).also { real[key] = value }

            override fun remove(key: Any): Any? = super.remove(key).also { real.remove(key) }
        }
        val names = real.stringPropertyNames() + fixed.keys
        copy.putAll(names.associateWith { getProperty(it) }.filterValues { it != null })
        return copy
    }
}
