@file:Suppress("DEPRECATION")

package dev.backcourt.device.system

import android.content.ComponentName
import android.content.pm.ApplicationInfo
import android.content.pm.PackageInfo
import android.content.pm.PackageManager
import android.content.pm.PackageParser
import android.content.pm.ProviderInfo
import android.content.pm.pkg.FrameworkPackageUserState
import android.os.Build
import dev.backcourt.device.Folders
import dev.backcourt.device.dex.AppCode
import dev.backcourt.device.keystore.StoredKeys
import java.io.File
import java.util.concurrent.ConcurrentHashMap

/** An APK on the device, with its manifest, its data folder and what the user has granted it. */
internal class InstalledApp(val apk: File, val manifest: PackageParser.Package) {
    val packageName: String = manifest.packageName
    val code = AppCode(apk)
    val dataFolder = Folders.storage.resolve("data/$packageName")

    /** What `setComponentEnabledSetting` has changed. */
    val enabledSettings = ConcurrentHashMap<ComponentName, Int>()
    val grants: MutableSet<String> = ConcurrentHashMap.newKeySet()
    val denials: MutableSet<String> = ConcurrentHashMap.newKeySet()

    private val installedAt = System.currentTimeMillis()
    private val targetSdk = manifest.applicationInfo.targetSdkVersion

    val runtimePermissions: List<String> = manifest.requestedPermissions.filter(Permissions::needsConsent)

    init {
        with(manifest.applicationInfo) {
            uid = Packages.APP_UID
            processName = processName ?: packageName
            sourceDir = apk.path
            publicSourceDir = apk.path
            nativeLibraryDir = apk.resolveSibling("lib").path
            // There is no GPU, and so no renderer.
            flags = flags or ApplicationInfo.FLAG_INSTALLED and ApplicationInfo.FLAG_HARDWARE_ACCELERATED.inv()
        }
        dataFolder.mkdirs()
    }

    fun isGranted(permission: String): Boolean = permission in manifest.requestedPermissions &&
        (permission !in runtimePermissions || permission in grants || targetSdk < Build.VERSION_CODES.M)

    fun isEnabled(component: ComponentName, byManifest: Boolean): Boolean = when (enabledSettings[component]) {
        null, PackageManager.COMPONENT_ENABLED_STATE_DEFAULT -> byManifest
        else -> enabledSettings[component] == PackageManager.COMPONENT_ENABLED_STATE_ENABLED
    }

    fun clearData() {
        dataFolder.deleteRecursively()
        dataFolder.mkdirs()
        StoredKeys.forget(packageName)
        enabledSettings.clear()
        grants.clear()
        denials.clear()
    }

    fun applicationInfo(flags: Int): ApplicationInfo = ApplicationInfo(manifest.applicationInfo).apply {
        if (flags and PackageManager.GET_META_DATA != 0) metaData = manifest.mAppMetaData
        dataDir = dataFolder.path
        credentialProtectedDataDir = dataDir
        deviceProtectedDataDir = dataFolder.resolve(".device-protected").path
    }

    fun packageInfo(flags: Int): PackageInfo {
        if (flags and SIGNATURE_FLAGS != 0) readSignatures()
        val granted = manifest.requestedPermissions.filterTo(HashSet(), ::isGranted)
        val state = FrameworkPackageUserState.DEFAULT
        return PackageParser.generatePackageInfo(manifest, IntArray(0), flags, installedAt, installedAt, granted, state)
            .also { it.applicationInfo = applicationInfo(flags) }
    }

    /** The providers to start with the process, in Android's order. */
    fun providers(): List<ProviderInfo> = manifest.providers
        .filter { isEnabled(it.componentName, it.info.enabled) && (it.info.processName ?: packageName) == packageName }
        .map { Packages.providerInfo(this, it) }
        .sortedByDescending { it.initOrder }

    /** Behaviour changes that Android spares an app with this target SDK, sorted. */
    fun disabledCompatChanges(): LongArray = compatChanges.filterValues { it > targetSdk }.keys.sorted().toLongArray()

    @Synchronized
    private fun readSignatures() {
        if (!manifest.mSigningDetails.hasSignatures()) runCatching { PackageParser.collectCertificates(manifest, true) }
    }

    private companion object {
        const val SIGNATURE_FLAGS = PackageManager.GET_SIGNATURES or PackageManager.GET_SIGNING_CERTIFICATES

        /** Each change's id, and the lowest target SDK that it applies to. */
        val compatChanges: Map<Long, Int> = Folders.runtime.resolve("compat-changes.txt").readLines()
            .associate { it.substringBefore(' ').toLong() to it.substringAfter(' ').toInt() }
    }
}
