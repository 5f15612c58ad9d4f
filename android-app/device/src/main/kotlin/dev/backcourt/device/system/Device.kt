package dev.backcourt.device.system

import android.app.ActivityThread
import android.app.IActivityManager
import android.app.IActivityTaskManager
import android.app.IAlarmManager
import android.app.INotificationManager
import android.app.QueuedWork
import android.app.job.IJobScheduler
import android.content.Context
import android.content.IClipboard
import android.content.IContentService
import android.content.pm.IPackageManager
import android.graphics.Bitmap
import android.hardware.display.IDisplayManager
import android.net.IConnectivityManager
import android.os.IInterface
import android.os.IUserManager
import android.os.Looper
import android.os.SystemProperties
import android.permission.IPermissionManager
import android.provider.Settings
import android.util.Log
import android.view.IWindowManager
import android.view.ThreadedRenderer
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.process.OwnTime
import dev.backcourt.device.system.web.WebViews
import org.robolectric.shadows.ShadowServiceManager
import java.io.File

/** The device as adb sees it: apps are installed, started, stopped and cleared here. One app runs at a time. */
internal object Device {
    fun boot() {
        mapOf(
            "debug.choreographer.vsync" to "false",
            "ro.sf.lcd_density" to "${Display.DENSITY_DPI}",
            "sys.boot_completed" to "1",
        ).forEach(SystemProperties::set)
        offer<IActivityManager>(Context.ACTIVITY_SERVICE, ActivityService)
        offer<IActivityTaskManager>(Context.ACTIVITY_TASK_SERVICE, TaskService)
        offer<IAlarmManager>(Context.ALARM_SERVICE, Alarms)
        offer<IClipboard>(Context.CLIPBOARD_SERVICE, Clipboard)
        offer<IConnectivityManager>(Context.CONNECTIVITY_SERVICE, Connectivity)
        offer<IContentService>("content", ContentChanges)
        offer<IDisplayManager>(Context.DISPLAY_SERVICE, Display)
        offer<IJobScheduler>(Context.JOB_SCHEDULER_SERVICE, Jobs)
        offer<INotificationManager>(Context.NOTIFICATION_SERVICE, Toasts)
        offer<IPackageManager>("package", PackageService)
        offer<IPermissionManager>("permissionmgr", Permissions)
        offer<IUserManager>(Context.USER_SERVICE, Users)
        offer<IWindowManager>(Context.WINDOW_SERVICE, Windows.service)
        SystemTimer.start()
        OwnTime.start()
        @Suppress("DEPRECATION")
        Looper.prepareMainLooper()
        ActivityThread.initializeMainlineModules()
        Bitmap.setDefaultDensity(Display.DENSITY_DPI)
        ThreadedRenderer.sRendererEnabled = false
        FramePace.reset()
        // Views ask the window manager whether to animate, but Compose reads this setting.
        Settings.Global.putFloat(null, Settings.Global.ANIMATOR_DURATION_SCALE, 0f)
        Connectivity.set(wifi = true, data = true, airplaneMode = false)
    }

    inline fun <reified T : IInterface> offer(name: String, service: T) =
        ShadowServiceManager.addBinderService(name, T::class.java, service)

    /** As with `adb install -r`, the app is stopped and keeps its data. */
    @Synchronized
    fun install(apk: File): InstalledApp = Packages.read(apk).also { app ->
        forceStop(app.packageName)
        Packages.installed.put(app.packageName, app)?.takeIf { it !== app }?.let { app.grants += it.grants }
    }

    @Synchronized
    fun uninstall(packageName: String) {
        clearData(packageName)
        Packages.installed.remove(packageName)
    }

    @Synchronized
    fun clearData(packageName: String) {
        forceStop(packageName)
        Packages.named(packageName).clearData()
    }

    /** The process of this app, started if need be. */
    @Synchronized
    fun processOf(packageName: String): AppProcess {
        AppProcess.current?.let { if (it.packageName == packageName) return it else forceStop(it.packageName) }
        ActivityStack.top?.component?.packageName?.takeIf { it != packageName }?.let(::forceStop)
        return AppProcess.start(Packages.named(packageName)).also {
            Log.i("ActivityManager", "Start proc ${it.pid}:$packageName/u0a100")
        }
    }

    /** Returns whether the app was running. */
    @Synchronized
    fun forceStop(packageName: String): Boolean {
        val process = AppProcess.current?.takeIf { it.packageName == packageName }
        process?.let { stop(it, "it was force-stopped", keepTask = false) }
        if (ActivityStack.top?.component?.packageName == packageName) ActivityStack.processEnded(keepTask = false)
        return process != null
    }

    /** What Android does to a background app when memory is short: the task stays, to be restored from saved state. */
    @Synchronized
    fun killInBackground(packageName: String) {
        val process = AppProcess.current?.takeIf { it.packageName == packageName } ?: return
        if (ActivityStack.visibleTokens.isEmpty()) stop(process, "it was killed in the background", keepTask = true)
    }

    @Synchronized
    fun endProcess(process: AppProcess, reason: String, keepTask: Boolean = false) {
        if (AppProcess.current !== process) return
        process.kill()
        listOf(SystemTimer, Jobs, PendingIntents, Services, Broadcasts, Connectivity, ContentChanges, Windows, Toasts)
            .plus(listOf(Clipboard, WebViews))
            .forEach(PerProcess::forget)
        ActivityStack.processEnded(keepTask)
        Log.i("ActivityManager", "Process ${process.packageName} (pid ${process.pid}) has died: $reason")
        process.ended.complete(reason)
    }

    private fun stop(process: AppProcess, reason: String, keepTask: Boolean) {
        // Android writes applied preferences within 100 ms. Stopping a phone's app takes longer than that; here it does not.
        runCatching { QueuedWork.waitToFinish() }
        endProcess(process, reason, keepTask)
    }
}
