@file:Suppress("DEPRECATION", "OVERRIDE_DEPRECATION")

package dev.backcourt.device.system

import android.content.ComponentName
import android.content.Intent
import android.content.pm.ActivityInfo
import android.content.pm.ApplicationInfo
import android.content.pm.IPackageManager
import android.content.pm.PackageInfo
import android.content.pm.PackageManager
import android.content.pm.PackageParser
import android.content.pm.ParceledListSlice
import android.content.pm.ProviderInfo
import android.content.pm.ResolveInfo
import android.content.pm.ServiceInfo
import android.os.Parcelable

/** Answers the app's PackageManager. */
internal object PackageService : IPackageManager.Default() {
    private val features = setOf(
        PackageManager.FEATURE_TOUCHSCREEN,
        PackageManager.FEATURE_WIFI,
        PackageManager.FEATURE_SCREEN_PORTRAIT,
        PackageManager.FEATURE_SCREEN_LANDSCAPE,
    )

    override fun getPackageInfo(name: String?, flags: Long, user: Int): PackageInfo? =
        app(name)?.packageInfo(flags.toInt()) ?: Fonts.packageInfo(name)

    override fun getApplicationInfo(name: String?, flags: Long, user: Int): ApplicationInfo? =
        app(name)?.applicationInfo(flags.toInt())

    override fun getInstalledPackages(flags: Long, user: Int) =
        slice(Packages.installed.values.map { it.packageInfo(flags.toInt()) })

    override fun getInstalledApplications(flags: Long, user: Int) =
        slice(Packages.installed.values.map { it.applicationInfo(flags.toInt()) })

    override fun getPackageUid(name: String?, flags: Long, user: Int): Int =
        if (app(name) == null) -1 else Packages.APP_UID

    override fun getPackagesForUid(uid: Int): Array<String> = Packages.installed.keys.toTypedArray()

    override fun getTargetSdkVersion(name: String?): Int = app(name)?.applicationInfo(0)?.targetSdkVersion ?: -1

    override fun getActivityInfo(name: ComponentName, flags: Long, user: Int): ActivityInfo? =
        find(name, { it.activities }, Packages::activityInfo)

    override fun getReceiverInfo(name: ComponentName, flags: Long, user: Int): ActivityInfo? =
        find(name, { it.receivers }, Packages::activityInfo)

    override fun getServiceInfo(name: ComponentName, flags: Long, user: Int): ServiceInfo? =
        find(name, { it.services }, Packages::serviceInfo)

    override fun getProviderInfo(name: ComponentName, flags: Long, user: Int): ProviderInfo? =
        find(name, { it.providers }, Packages::providerInfo)

    override fun resolveContentProvider(authority: String, flags: Long, user: Int): ProviderInfo? =
        Packages.installed.values.flatMap { it.providers() }.find { authority in it.authority.split(';') }
            ?: Fonts.resolve(authority)

    override fun resolveIntent(intent: Intent, type: String?, flags: Long, user: Int): ResolveInfo? =
        queryIntentActivities(intent, type, flags, user).list.firstOrNull()

    override fun resolveService(intent: Intent, type: String?, flags: Long, user: Int): ResolveInfo? =
        queryIntentServices(intent, type, flags, user).list.firstOrNull()

    override fun queryIntentActivities(intent: Intent, type: String?, flags: Long, user: Int) = slice(
        Packages.activities(intent, type, flags.toInt() and PackageManager.MATCH_DEFAULT_ONLY != 0)
            .map { ResolveInfo().apply { activityInfo = it } },
    )

    override fun queryIntentReceivers(intent: Intent, type: String?, flags: Long, user: Int) =
        slice(Packages.receivers(intent, type).map { ResolveInfo().apply { activityInfo = it } })

    override fun queryIntentServices(intent: Intent, type: String?, flags: Long, user: Int) =
        slice(Packages.services(intent, type).map { ResolveInfo().apply { serviceInfo = it } })

    override fun getComponentEnabledSetting(name: ComponentName, user: Int): Int =
        app(name.packageName)?.enabledSettings?.get(name) ?: PackageManager.COMPONENT_ENABLED_STATE_DEFAULT

    override fun setComponentEnabledSetting(name: ComponentName, state: Int, flags: Int, user: Int, caller: String?) {
        app(name.packageName)?.enabledSettings?.put(name, state)
    }

    override fun hasSystemFeature(name: String?, version: Int): Boolean = name in features

    override fun getPermissionControllerPackageName(): String = Permissions.CONTROLLER_PACKAGE

    private fun app(name: String?) = name?.let(Packages.installed::get)

    private fun <T : Parcelable> slice(items: List<T>) = ParceledListSlice(ArrayList(items))

    private fun <C : PackageParser.Component<*>, Info> find(
        name: ComponentName,
        components: (PackageParser.Package) -> List<C>,
        describe: (InstalledApp, C) -> Info,
    ): Info? = app(name.packageName)?.let { app ->
        components(app.manifest).find { it.componentName == name }?.let { describe(app, it) }
    }
}
