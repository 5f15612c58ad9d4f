package dev.backcourt.device.system

import android.app.ActivityThread
import android.app.ResultInfo
import android.app.servertransaction.ActivityConfigurationChangeItem
import android.app.servertransaction.ActivityRelaunchItem
import android.app.servertransaction.ActivityResultItem
import android.app.servertransaction.ClientTransaction
import android.app.servertransaction.ClientTransactionItem
import android.app.servertransaction.DestroyActivityItem
import android.app.servertransaction.LaunchActivityItem
import android.app.servertransaction.NewIntentItem
import android.app.servertransaction.PauseActivityItem
import android.app.servertransaction.ResumeActivityItem
import android.app.servertransaction.StopActivityItem
import android.app.servertransaction.TopResumedActivityChangeItem
import android.content.ComponentName
import android.content.Intent
import android.content.pm.ActivityInfo
import android.content.res.Configuration
import android.os.Binder
import android.os.Bundle
import android.util.MergedConfiguration
import android.window.ActivityWindowInfo
import com.android.internal.content.ReferrerIntent
import dev.backcourt.device.process.AppProcess

/** Sends lifecycle work to the app. Its main thread runs transactions in the order sent, so none is waited for. */
internal fun sendToApp(items: List<ClientTransactionItem>) {
    val client = AppProcess.current?.client ?: return
    if (items.isNotEmpty()) ClientTransaction.obtain(client).apply { items.forEach(::addTransactionItem) }.schedule()
}

/** Who is waiting for an activity's result. */
internal class ResultTarget(val activity: ActivityRecord, val who: String?, val requestCode: Int) {
    fun send(resultCode: Int, data: Intent?) {
        activity.results += ResultInfo(who, requestCode, resultCode, data?.let(::parcelled))
    }
}

/** The system's side of one activity in the stack. It outlives the Activity object, across rotation and process death. */
internal class ActivityRecord(var intent: Intent, val info: ActivityInfo, var resultTarget: ResultTarget?) {
    enum class State { ABSENT, RESUMED, PAUSED, STOPPED }

    val token = Binder()
    val component = ComponentName(info.packageName, info.name)
    val results = ArrayList<ResultInfo>()
    val newIntents = ArrayList<Intent>()
    var requestedOrientation = info.screenOrientation
    var savedState: Bundle? = null
    var state = State.ABSENT
    private var configuration = Configuration()

    /** Whether the activity below stays visible. */
    val isTranslucent: Boolean by lazy {
        val resources = ActivityThread.currentApplication()?.resources ?: return@lazy false
        val theme = resources.newTheme().apply { applyStyle(info.themeResource, true) }
        theme.obtainStyledAttributes(intArrayOf(android.R.attr.windowIsFloating, android.R.attr.windowIsTranslucent))
            .use { it.getBoolean(0, false) || it.getBoolean(1, false) }
    }

    fun moveTo(target: State) {
        if (target == State.STOPPED && state == State.ABSENT) return
        val items = ArrayList<ClientTransactionItem>()
        if (target != State.STOPPED) items += catchUp(target)
        if (state == State.RESUMED && target != state) items += TopResumedActivityChangeItem.obtain(token, false)
        if (items.isEmpty() && target == state) return
        items += when (target) {
            State.RESUMED -> ResumeActivityItem.obtain(token, true, false)
            State.PAUSED -> PauseActivityItem.obtain(token)
            else -> StopActivityItem.obtain(token)
        }
        sendToApp(items)
        val comesToFront = target == State.RESUMED && state != target
        if (comesToFront) sendToApp(listOf(TopResumedActivityChangeItem.obtain(token, true)))
        state = target
    }

    fun pauseToFinish() {
        if (state != State.RESUMED) return
        sendToApp(listOf(PauseActivityItem.obtain(token, true, false, true, false)))
        state = State.PAUSED
    }

    fun destroy() {
        if (state != State.ABSENT) sendToApp(listOf(DestroyActivityItem.obtain(token, true)))
        state = State.ABSENT
    }

    /** What an activity that is about to be seen has missed: its launch, a rotation, results and new intents. */
    private fun catchUp(target: State): List<ClientTransactionItem> = buildList {
        val current = Display.configuration()
        val changes = configuration.diffPublicOnly(current)
        when {
            state == State.ABSENT -> add(launchItem(current))

            changes and info.realConfigChanged.inv() != 0 -> {
                val merged = MergedConfiguration(current, current)
                add(ActivityRelaunchItem.obtain(token, null, null, changes, merged, false, ActivityWindowInfo()))
            }

            changes != 0 -> add(ActivityConfigurationChangeItem.obtain(token, current, ActivityWindowInfo()))
        }
        configuration = current
        if (target != State.RESUMED) return@buildList
        if (results.isNotEmpty()) add(ActivityResultItem.obtain(token, ArrayList(results)))
        val intents = newIntents.map { ReferrerIntent(it, info.packageName) }
        if (intents.isNotEmpty()) add(NewIntentItem.obtain(token, intents, true))
        results.clear()
        newIntents.clear()
    }

    private fun launchItem(current: Configuration) = LaunchActivityItem.obtain(
        token, parcelled(intent), System.identityHashCode(this), info, current, current, 0, info.packageName, null, 0,
        savedState, null, null, null, null, true, null, Binder(), ActivityCalls, Binder(), false, null, Binder(),
        ActivityWindowInfo(),
    )
}
