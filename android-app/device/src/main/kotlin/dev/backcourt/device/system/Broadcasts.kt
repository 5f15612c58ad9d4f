package dev.backcourt.device.system

import android.app.Activity
import android.content.ComponentName
import android.content.IIntentReceiver
import android.content.Intent
import android.content.IntentFilter
import android.content.res.CompatibilityInfo
import android.os.BatteryManager
import android.os.Build
import dev.backcourt.device.process.AppProcess
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.CopyOnWriteArrayList

/** Delivers broadcasts to the running app's registered and manifest receivers. */
internal object Broadcasts : PerProcess {
    private val registered = CopyOnWriteArrayList<Pair<IIntentReceiver, IntentFilter>>()
    private val sticky = ConcurrentHashMap<String, Intent>()

    init {
        val fullBattery = Intent(Intent.ACTION_BATTERY_CHANGED)
            .putExtra(BatteryManager.EXTRA_LEVEL, 100)
            .putExtra(BatteryManager.EXTRA_SCALE, 100)
            .putExtra(BatteryManager.EXTRA_STATUS, BatteryManager.BATTERY_STATUS_FULL)
        sticky[Intent.ACTION_BATTERY_CHANGED] = fullBattery
    }

    /** Returns the first sticky broadcast that the filter takes. */
    fun register(receiver: IIntentReceiver?, filter: IntentFilter): Intent? {
        val earlier = sticky.values.filter { filter.takes(it, null) }
        if (receiver != null) {
            registered += receiver to filter
            earlier.forEach { deliver(receiver, it, isSticky = true) }
        }
        return earlier.firstOrNull()?.let(::Intent)
    }

    fun unregister(receiver: IIntentReceiver) {
        registered.removeIf { it.first === receiver }
    }

    fun send(intent: Intent, type: String?, finalReceiver: IIntentReceiver? = null, isSticky: Boolean = false) {
        if (isSticky) sticky[intent.action.orEmpty()] = parcelled(intent)
        val process = AppProcess.current ?: return
        if (intent.component == null) {
            registered.filter { it.second.takes(intent, type) }.forEach { deliver(it.first, intent, isSticky = false) }
        }
        // Since Android 8, a manifest receiver hears only what is addressed to its app.
        val addressed = intent.component != null || intent.`package` != null
        for (info in Packages.receivers(intent, type).filter { it.packageName == process.packageName }) {
            if (!addressed && info.applicationInfo.targetSdkVersion >= Build.VERSION_CODES.O) continue
            process.client.scheduleReceiver(
                parcelled(intent).setComponent(ComponentName(info.packageName, info.name)), info,
                CompatibilityInfo.DEFAULT_COMPATIBILITY_INFO, Activity.RESULT_OK, null, null, false, true, 0, 0, -1,
                null,
            )
        }
        finalReceiver?.let { deliver(it, intent, isSticky = false) }
    }

    override fun forget() = registered.clear()

    private fun deliver(receiver: IIntentReceiver, intent: Intent, isSticky: Boolean) {
        AppProcess.current?.client?.scheduleRegisteredReceiver(
            receiver, parcelled(intent), Activity.RESULT_OK, null, null, false, isSticky, true, 0, 0, -1, null,
        )
    }

    private fun IntentFilter.takes(intent: Intent, type: String?) =
        match(intent.action, type, intent.scheme, intent.data, intent.categories, "Broadcasts") >= 0
}
