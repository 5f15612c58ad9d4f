@file:Suppress("DEPRECATION")

package dev.backcourt.device.system

import android.content.Intent
import android.content.pm.ActivityInfo
import android.content.pm.PackageManager
import android.content.pm.PackageParser
import android.content.pm.ProviderInfo
import android.content.pm.ServiceInfo
import dev.backcourt.device.Folders
import dev.backcourt.device.boot.Framework
import dev.backcourt.device.dex.sha256
import dev.backcourt.device.rootCause
import org.robolectric.shadows.ShadowPackageParser
import java.io.File
import java.nio.file.Files
import java.util.concurrent.ConcurrentHashMap

/** The installed apps, and which of their components an intent means. */
internal object Packages {
    const val APP_UID = 10100

    val installed = ConcurrentHashMap<String, InstalledApp>()

    /** The device's own copy of each file that it has read, by that file and its state. */
    private val copies = ConcurrentHashMap<Pair<File, Map<String, Any?>>, File>()

    fun named(packageName: String): InstalledApp =
        installed[packageName] ?: invalidArgument("$packageName is not installed on the embedded device.")

    /** Reads an APK without installing it. Returns the installed app itself if it has the same bytes. */
    fun read(source: File): InstalledApp {
        if (!source.isFile) invalidArgument("There is no APK at $source.")
        // Each spec file installs the app again, and hashing a large one would be most of its start.
        val state = source to Files.readAttributes(source.toPath(), "size,lastModifiedTime,fileKey")
        installed.values.find { it.apk == copies[state] }?.let { return it }
        val bytes = source.readBytes()
        // Robolectric remembers resources by path, so a path must never hold two different APKs.
        val apk = Folders.storage.resolve("apps/${sha256(bytes).take(32)}.apk")
        copies[state] = apk
        installed.values.find { it.apk == apk }?.let { return it }
        if (!apk.exists()) apk.apply { parentFile.mkdirs() }.writeBytes(bytes)
        try {
            return InstalledApp(apk, ShadowPackageParser.callParsePackage(apk.toPath()))
        } catch (failure: Exception) {
            apk.delete()
            val reason = failure.rootCause.message.orEmpty().replace(apk.path, source.name)
            invalidArgument("$source is not an APK that Android API ${Framework.API_LEVEL} can install: $reason")
        }
    }

    fun activities(intent: Intent, type: String?, defaultOnly: Boolean): List<ActivityInfo> =
        matches(intent, type, defaultOnly, { it.activities }, { it.info.enabled }, ::activityInfo)

    fun receivers(intent: Intent, type: String?): List<ActivityInfo> =
        matches(intent, type, false, { it.receivers }, { it.info.enabled }, ::activityInfo)

    fun services(intent: Intent, type: String?): List<ServiceInfo> =
        matches(intent, type, false, { it.services }, { it.info.enabled }, ::serviceInfo)

    fun activityInfo(app: InstalledApp, activity: PackageParser.Activity) = ActivityInfo(activity.info).apply {
        flags = flags and ActivityInfo.FLAG_HARDWARE_ACCELERATED.inv()
        metaData = activity.metaData
        applicationInfo = app.applicationInfo(PackageManager.GET_META_DATA)
    }

    fun serviceInfo(app: InstalledApp, service: PackageParser.Service) = ServiceInfo(service.info).apply {
        metaData = service.metaData
        applicationInfo = app.applicationInfo(PackageManager.GET_META_DATA)
    }

    fun providerInfo(app: InstalledApp, provider: PackageParser.Provider) = ProviderInfo(provider.info).apply {
        metaData = provider.metaData
        applicationInfo = app.applicationInfo(PackageManager.GET_META_DATA)
    }

    private fun <C : PackageParser.Component<*>, Info> matches(
        intent: Intent,
        type: String?,
        defaultOnly: Boolean,
        components: (PackageParser.Package) -> List<C>,
        enabled: (C) -> Boolean,
        describe: (InstalledApp, C) -> Info,
    ): List<Info> = installed.values
        .filter { intent.`package` == null || intent.`package` == it.packageName || intent.component != null }
        .flatMap { app ->
            components(app.manifest)
                .filter { app.isEnabled(it.componentName, enabled(it)) && accepts(it, intent, type, defaultOnly) }
                .map { describe(app, it) }
        }

    private fun accepts(component: PackageParser.Component<*>, intent: Intent, type: String?, defaultOnly: Boolean) =
        intent.component?.equals(component.componentName) ?: component.intents.any {
            it.match(intent.action, type, intent.scheme, intent.data, intent.categories, "Packages") >= 0 &&
                (!defaultOnly || it.hasCategory(Intent.CATEGORY_DEFAULT))
        }
}
