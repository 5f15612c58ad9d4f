package dev.backcourt.device.http

import android.content.ComponentName
import android.content.Intent
import android.os.SystemProperties
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.process.SpareLoader
import dev.backcourt.device.system.ActivityStack
import dev.backcourt.device.system.Connectivity
import dev.backcourt.device.system.Device
import dev.backcourt.device.system.InstalledApp
import dev.backcourt.device.system.IntentCommand
import dev.backcourt.device.system.Jobs
import dev.backcourt.device.system.Logcat
import dev.backcourt.device.system.Packages
import dev.backcourt.device.system.invalidArgument
import dev.backcourt.device.ui.Fields
import dev.backcourt.device.ui.Keyboard
import dev.backcourt.device.ui.MainThread
import java.io.File
import java.lang.management.ManagementFactory
import java.time.ZonedDateTime
import java.time.format.DateTimeFormatter

/** What adb would do. harness/devices/embedded/device.ts has a method for each route. */
internal object SystemRoutes {
    private const val MAX_PROPERTY_BYTES = 91

    val all: Routes = mapOf<String, (RouteRequest) -> Any?>(
        "install" to { describe(Device.install(File(it.text("path")))) },
        "uninstall" to { Device.uninstall(it.text("package")) },
        "packages" to { Packages.installed.values.map(::describe) },
        "start-activity" to { IntentCommand(it.texts("args")).startActivity() },
        "start-service" to { IntentCommand(it.texts("args")).startService() },
        "broadcast" to { IntentCommand(it.texts("args")).broadcast() },
        "force-stop" to { Device.forceStop(it.text("package")) },
        "kill" to { Device.killInBackground(it.text("package")) },
        "clear" to { Device.clearData(it.text("package")) },
        "get-property" to { SystemProperties.get(it.text("name")) },
        "set-property" to ::setProperty,
        "connectivity" to ::connectivity,
        "permissions" to ::permissions,
        "key" to { Keyboard.press(it.body.getInt("code")) },
        "type" to { Fields.type(it.text("text")) },
        "editor-action" to { Fields.performEditorAction(it.body.getInt("action")) },
        "date" to { ZonedDateTime.now().format(DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ssZ")) },
        "logcat" to ::logcat,
        "clear-logcat" to { Logcat.clear() },
        "usage" to { usage() },
    ).mapKeys { "POST /system/${it.key}" }

    @Suppress("DEPRECATION")
    private fun describe(app: InstalledApp): Map<String, Any?> {
        val launcher = Intent(Intent.ACTION_MAIN).addCategory(Intent.CATEGORY_LAUNCHER).setPackage(app.packageName)
        val process = AppProcess.current?.takeIf { it.app === app }
        val front = ActivityStack.top.takeIf { process != null && ActivityStack.visibleTokens.isNotEmpty() }
        return mapOf(
            "packageName" to app.packageName,
            "versionCode" to app.manifest.mVersionCode,
            "launcherActivity" to Packages.activities(launcher, null, defaultOnly = false).firstOrNull()
                ?.let { ComponentName(it.packageName, it.name).flattenToShortString() },
            "pid" to process?.pid,
            "frontActivity" to front?.component?.flattenToShortString(),
        )
    }

    private fun setProperty(request: RouteRequest) {
        val value = request.text("value")
        val size = value.toByteArray().size
        if (size > MAX_PROPERTY_BYTES) invalidArgument("A property holds at most $MAX_PROPERTY_BYTES bytes.")
        SystemProperties.set(request.text("name"), value)
    }

    private fun connectivity(request: RouteRequest): Map<String, Boolean> = with(Connectivity) {
        set(request.optionalFlag("wifi"), request.optionalFlag("data"), request.optionalFlag("airplaneMode"))
        Jobs.networkChanged()
        if (request.body.length() > 0) MainThread.settle()
        mapOf("wifi" to wifi, "data" to data, "airplaneMode" to airplaneMode)
    }

    private fun permissions(request: RouteRequest): Map<String, List<String>> {
        val app = Packages.named(request.text("package"))
        fun named(action: String) =
            request.texts(action).flatMap { if (it == "all") app.runtimePermissions else listOf(it) }
        val granted = named("grant")
        val revoked = named("revoke")
        (granted + revoked).find { it !in app.runtimePermissions }?.let {
            invalidArgument("$it is not a runtime permission that ${app.packageName} asks for in its manifest.")
        }
        app.grants += granted
        // Android kills an app that loses a permission.
        if (app.grants.removeAll(revoked.toSet())) Device.forceStop(app.packageName)
        val requested = app.manifest.requestedPermissions
        return mapOf("requested" to requested, "granted" to requested.filter(app::isGranted))
    }

    private fun logcat(request: RouteRequest): Map<String, Any> =
        Logcat.read(request.body.getLong("from"), request.body.optLong("waitMs"))
            .let { mapOf("lines" to it.lines, "next" to it.next) }

    /** What the JVM holds once garbage has gone. Some of it goes only after its finalizer has run. */
    @Suppress("DEPRECATION")
    private fun usage(): Map<String, Long> {
        SpareLoader.awaitPrepared()
        repeat(3) {
            System.gc()
            System.runFinalization()
        }
        val memory = ManagementFactory.getMemoryMXBean()
        val metaspace = ManagementFactory.getMemoryPoolMXBeans().filter { it.name == "Metaspace" }
        val system = ManagementFactory.getOperatingSystemMXBean() as? com.sun.management.UnixOperatingSystemMXBean
        return mapOf(
            "threads" to ManagementFactory.getThreadMXBean().threadCount.toLong(),
            "openFiles" to (system?.openFileDescriptorCount ?: 0),
            "heapBytes" to memory.heapMemoryUsage.used,
            "classes" to ManagementFactory.getClassLoadingMXBean().loadedClassCount.toLong(),
            "classBytes" to metaspace.sumOf { it.usage.used },
        )
    }
}
