package dev.backcourt.device.process

import android.app.ActivityThread
import android.app.AppCompatCallbacks
import android.app.Instrumentation
import android.app.LoadedApk
import android.app.ResourcesManager
import android.content.Context
import android.content.res.CompatibilityInfo
import android.os.Bundle
import android.os.StrictMode
import android.security.net.config.ApplicationConfig
import android.security.net.config.ConfigNetworkSecurityPolicy
import android.security.net.config.ManifestConfigSource
import dev.backcourt.device.call
import dev.backcourt.device.construct
import dev.backcourt.device.field
import dev.backcourt.device.setField
import dev.backcourt.device.system.Display
import dev.backcourt.device.system.InstalledApp
import libcore.net.NetworkSecurityPolicy
import org.robolectric.RuntimeEnvironment

/** Starts an app in Android's order. It is the part of `ActivityThread.handleBindApplication` that needs no ART. */
internal class ApplicationBinder(
    private val thread: ActivityThread,
    private val app: InstalledApp,
    private val classLoader: ClassLoader,
) {
    /** Calls [onAttached] as soon as the system may queue work, which is before any of the app's code runs. */
    fun bind(onAttached: () -> Unit) {
        attach()
        onAttached()
        val apk = loadApk()
        val context = Class.forName("android.app.ContextImpl").call("createAppContext", thread, apk) as Context
        val security = ApplicationConfig(ManifestConfigSource(context))
        ApplicationConfig.setDefaultInstance(security)
        NetworkSecurityPolicy.setInstance(ConfigNetworkSecurityPolicy(security))
        thread.setField("mInstrumentation", Instrumentation().apply { call("basicInit", thread) })
        StrictMode.initThreadDefaults(apk.applicationInfo)

        val application = apk.makeApplicationInner(false, null)
        thread.setField("mInitialApplication", application)
        @Suppress("DEPRECATION")
        RuntimeEnvironment.application = application
        thread.call("installContentProviders", application, app.providers())
        try {
            thread.instrumentation.callApplicationOnCreate(application)
        } catch (failure: Exception) {
            throw RuntimeException("Unable to create application ${application.javaClass.name}: $failure", failure)
        }
    }

    private fun attach() {
        ActivityThread::class.java.setField("sCurrentActivityThread", thread)
        ActivityThread::class.java.setField("sMainThreadHandler", thread.field("mH"))
        thread.setField("mCoreSettings", Bundle())
        thread.setField("mProfiler", construct("android.app.ActivityThread\$Profiler"))
        val configuration = Display.configuration()
        val controller = construct("android.app.ConfigurationController", thread)
        thread.setField("mConfigurationController", controller)
        controller.call("setConfiguration", configuration)
        controller.call("setCompatConfiguration", configuration)
        thread.setField("mConfiguration", controller.call("getConfiguration"))
        thread.setField("mCompatibilityInfo", CompatibilityInfo.DEFAULT_COMPATIBILITY_INFO)
        ResourcesManager.getInstance().applyConfigurationToResources(configuration, null)
    }

    private fun loadApk(): LoadedApk {
        val info = app.applicationInfo(0)
        val data = construct("android.app.ActivityThread\$AppBindData")
        data.setField("processName", app.packageName)
        data.setField("appInfo", info)
        thread.setField("mBoundApplication", data)
        AppCompatCallbacks.install(app.disabledCompatChanges(), LongArray(0))
        val apk = thread.getPackageInfoNoCheck(info, CompatibilityInfo.DEFAULT_COMPATIBILITY_INFO)
        data.setField("info", apk)
        apk.setField("mClassLoader", classLoader)
        apk.setField("mDefaultClassLoader", classLoader)
        apk.setField("mAppComponentFactory", apk.call("createAppFactory", info, classLoader))
        return apk
    }
}
