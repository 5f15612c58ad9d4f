package dev.backcourt.device.system

import android.app.ActivityManager
import android.app.ActivityManager.RunningAppProcessInfo
import android.app.ApplicationExitInfo
import android.app.IActivityManager
import android.app.IApplicationThread
import android.app.IServiceConnection
import android.content.ComponentName
import android.content.IIntentReceiver
import android.content.IIntentSender
import android.content.Intent
import android.content.IntentFilter
import android.content.pm.ParceledListSlice
import android.os.Bundle
import android.os.IBinder
import dev.backcourt.device.process.AppProcess

/** Takes the app's calls on ActivityManager, with their many parameters, to the part that handles each. */
internal object ActivityService : IActivityManager.Default() {
    private const val MEMORY_BYTES = 4L shl 30

    override fun checkPermissionForDevice(permission: String, pid: Int, uid: Int, device: Int): Int =
        Permissions.check(permission)

    override fun getRunningAppProcesses() = listOf(RunningAppProcessInfo().also(::getMyMemoryState))

    override fun getServices(most: Int, flags: Int): List<ActivityManager.RunningServiceInfo> = emptyList()

    override fun getMyMemoryState(info: RunningAppProcessInfo) {
        info.processName = AppProcess.current?.packageName
        info.pkgList = arrayOf(info.processName)
        info.pid = AppProcess.latestPid
        info.uid = Packages.APP_UID
        val inFront = ActivityStack.visibleTokens.isNotEmpty()
        info.importance =
            if (inFront) RunningAppProcessInfo.IMPORTANCE_FOREGROUND else RunningAppProcessInfo.IMPORTANCE_CACHED
    }

    override fun getMemoryInfo(info: ActivityManager.MemoryInfo) {
        info.totalMem = MEMORY_BYTES
        info.availMem = MEMORY_BYTES / 2
    }

    override fun getHistoricalProcessExitReasons(name: String?, pid: Int, most: Int, user: Int) =
        ParceledListSlice<ApplicationExitInfo>(emptyList())

    /** The app finds its own providers without asking. */
    override fun getContentProvider(
        caller: IApplicationThread?,
        callingPackage: String?,
        authority: String?,
        user: Int,
        stable: Boolean,
    ) = Fonts.connect(authority)

    override fun startService(
        caller: IApplicationThread?,
        intent: Intent,
        type: String?,
        foreground: Boolean,
        callingPackage: String?,
        feature: String?,
        user: Int,
    ): ComponentName? = Services.start(intent, type)

    override fun stopService(caller: IApplicationThread?, intent: Intent, type: String?, user: Int): Int =
        if (Services.stop(intent, type)) 1 else 0

    override fun stopServiceToken(name: ComponentName?, token: IBinder, startId: Int) =
        Services.stopSelf(token, startId)

    override fun bindServiceInstance(
        caller: IApplicationThread?,
        activity: IBinder?,
        intent: Intent,
        type: String?,
        connection: IServiceConnection,
        flags: Long,
        instance: String?,
        callingPackage: String?,
        user: Int,
    ): Int = if (Services.bind(intent, type, connection, flags)) 1 else 0

    override fun publishService(token: IBinder, intent: Intent, binder: IBinder?) =
        Services.publish(token, intent, binder)

    override fun unbindService(connection: IServiceConnection): Boolean = true.also { Services.unbind(connection) }

    override fun registerReceiverWithFeature(
        caller: IApplicationThread?,
        callingPackage: String?,
        feature: String?,
        receiverId: String?,
        receiver: IIntentReceiver?,
        filter: IntentFilter,
        permission: String?,
        user: Int,
        flags: Int,
    ): Intent? = Broadcasts.register(receiver, filter)

    override fun unregisterReceiver(receiver: IIntentReceiver) = Broadcasts.unregister(receiver)

    override fun broadcastIntentWithFeature(
        caller: IApplicationThread?,
        feature: String?,
        intent: Intent,
        type: String?,
        finalReceiver: IIntentReceiver?,
        resultCode: Int,
        resultData: String?,
        resultExtras: Bundle?,
        requiredPermissions: Array<String>?,
        excludedPermissions: Array<String>?,
        excludedPackages: Array<String>?,
        appOp: Int,
        options: Bundle?,
        ordered: Boolean,
        sticky: Boolean,
        user: Int,
    ): Int = ActivityManager.BROADCAST_SUCCESS.also { Broadcasts.send(intent, type, finalReceiver, sticky) }

    override fun getIntentSenderWithFeature(
        kind: Int,
        packageName: String?,
        feature: String?,
        activity: IBinder?,
        resultWho: String?,
        requestCode: Int,
        intents: Array<Intent>?,
        types: Array<String?>?,
        flags: Int,
        options: Bundle?,
        user: Int,
    ): IIntentSender? = PendingIntents.obtain(kind, requestCode, intents?.lastOrNull() ?: Intent(), flags)

    override fun cancelIntentSender(sender: IIntentSender) = PendingIntents.cancel(sender)

    override fun getInfoForIntentSender(sender: IIntentSender) = (sender as PendingIntents.Sender).info

    override fun sendIntentSender(
        caller: IApplicationThread?,
        sender: IIntentSender,
        allowlist: IBinder?,
        code: Int,
        fillIn: Intent?,
        type: String?,
        finalReceiver: IIntentReceiver?,
        permission: String?,
        options: Bundle?,
    ): Int = PendingIntents.send(sender, fillIn, finalReceiver)
}
