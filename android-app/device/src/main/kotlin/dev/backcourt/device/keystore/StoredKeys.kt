package dev.backcourt.device.keystore

import java.util.concurrent.ConcurrentHashMap

/** Each app's entries by alias. Like its files they outlive its process and an update, and go when its data is cleared. */
internal object StoredKeys {
    private val byPackage = ConcurrentHashMap<String, ConcurrentHashMap<String, KeyEntry>>()

    fun of(packageName: String): MutableMap<String, KeyEntry> = byPackage.getOrPut(packageName, ::ConcurrentHashMap)

    fun forget(packageName: String) {
        byPackage.remove(packageName)
    }
}
