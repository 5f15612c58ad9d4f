package dev.backcourt.device.system

import android.app.ActivityManager
import android.app.IActivityClientController
import android.app.IActivityTaskManager
import android.app.IApplicationThread
import android.app.IRequestFinishCallback
import android.app.ProfilerInfo
import android.content.ComponentName
import android.content.Intent
import android.content.pm.ActivityInfo
import android.os.Bundle
import android.os.IBinder
import android.os.PersistableBundle

private const val TASK_ID = 1

/** What an activity tells the system, and asks it, about itself. */
internal object ActivityCalls : IActivityClientController.Default() {
    override fun finishActivity(token: IBinder, resultCode: Int, data: Intent?, finishTask: Int): Boolean =
        ActivityStack.finish(token, resultCode, data)

    override fun finishActivityAffinity(token: IBinder): Boolean = true.also { ActivityStack.finishWithAllBelow(token) }

    override fun moveActivityTaskToBack(token: IBinder, nonRoot: Boolean): Boolean =
        (nonRoot || ActivityStack.isRoot(token)).also { if (it) ActivityStack.moveToBack() }

    /** Since Android 12, Back on the launcher's activity leaves it alive. */
    override fun onBackPressed(token: IBinder, callback: IRequestFinishCallback) {
        val fromLauncher = ActivityStack.find(token)?.intent?.hasCategory(Intent.CATEGORY_LAUNCHER) == true
        if (fromLauncher && ActivityStack.isRoot(token)) ActivityStack.moveToBack() else callback.requestFinish()
    }

    override fun navigateUpTo(token: IBinder, parent: Intent, type: String?, resultCode: Int, data: Intent?): Boolean {
        ActivityStack.finish(token, resultCode, data)
        return ActivityStack.start(Intent(parent).addFlags(Intent.FLAG_ACTIVITY_CLEAR_TOP), type) >= 0
    }

    override fun activityStopped(token: IBinder, state: Bundle?, persistent: PersistableBundle?, title: CharSequence?) {
        ActivityStack.find(token)?.savedState = state?.let(::parcelled)
    }

    override fun activityDestroyed(token: IBinder) {
        ActivityStack.destroyed(token)
    }

    override fun willActivityBeVisible(token: IBinder): Boolean = token in ActivityStack.visibleTokens

    override fun getTaskForActivity(token: IBinder, onlyRoot: Boolean): Int =
        if (onlyRoot && !ActivityStack.isRoot(token)) -1 else TASK_ID

    override fun getCallingActivity(token: IBinder): ComponentName? =
        ActivityStack.find(token)?.resultTarget?.activity?.component

    override fun getCallingPackage(token: IBinder): String? = getCallingActivity(token)?.packageName

    override fun setRequestedOrientation(token: IBinder, orientation: Int) =
        ActivityStack.requestOrientation(token, orientation)

    override fun getRequestedOrientation(token: IBinder): Int =
        ActivityStack.find(token)?.requestedOrientation ?: ActivityInfo.SCREEN_ORIENTATION_UNSPECIFIED
}

/** How the app starts activities. */
internal object TaskService : IActivityTaskManager.Default() {
    override fun getActivityClientController() = ActivityCalls

    override fun getAppTasks(caller: String?): List<IBinder> = emptyList()

    override fun getTasks(most: Int, onlyVisible: Boolean, keepExtras: Boolean, display: Int) = listOfNotNull(
        ActivityStack.top?.let { ActivityManager.RunningTaskInfo().apply { topActivity = it.component } },
    )

    override fun startActivity(
        caller: IApplicationThread?,
        callingPackage: String?,
        feature: String?,
        intent: Intent,
        type: String?,
        resultTo: IBinder?,
        resultWho: String?,
        requestCode: Int,
        flags: Int,
        profiler: ProfilerInfo?,
        options: Bundle?,
    ): Int = ActivityStack.start(intent, type, resultTo, resultWho, requestCode)

    override fun startActivities(
        caller: IApplicationThread?,
        callingPackage: String?,
        feature: String?,
        intents: Array<Intent>,
        types: Array<String?>,
        resultTo: IBinder?,
        options: Bundle?,
        user: Int,
    ): Int = intents.indices.minOf { ActivityStack.start(intents[it], types[it]) }
}
