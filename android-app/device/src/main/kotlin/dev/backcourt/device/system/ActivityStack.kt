package dev.backcourt.device.system

import android.app.Activity
import android.app.ActivityManager
import android.app.servertransaction.ConfigurationChangeItem
import android.content.ComponentName
import android.content.Intent
import android.content.pm.ActivityInfo
import android.content.pm.PackageManager
import android.os.IBinder
import android.util.Log
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.system.ActivityRecord.State

/** The app's one task. Each change edits the list, and [settle] then brings every activity to the state it is due. */
internal object ActivityStack {
    private val records = ArrayList<ActivityRecord>()
    private val finishing = ArrayList<ActivityRecord>()
    private var inFront = false

    /** How the user holds the device. The top activity may overrule it. */
    private var heldInLandscape = false

    /** The activities on the screen, from back to front. */
    @Volatile var visibleTokens: List<IBinder> = emptyList()
        private set

    val top: ActivityRecord? @Synchronized get() = records.lastOrNull()

    /** Finished activities may still open a dialog until the app has destroyed them. */
    private val undestroyed: MutableSet<IBinder> = java.util.concurrent.ConcurrentHashMap.newKeySet()

    fun knows(token: IBinder?): Boolean = token != null && token in undestroyed

    fun destroyed(token: IBinder) = undestroyed.remove(token)

    @Synchronized
    fun find(token: IBinder?): ActivityRecord? = records.find { it.token === token }

    @Synchronized
    fun isRoot(token: IBinder?): Boolean = records.firstOrNull()?.token === token

    /** [code] is the request code of a caller that wants a result. Returns one of ActivityManager's START_ codes. */
    @Synchronized
    fun start(request: Intent, type: String?, caller: IBinder? = null, who: String? = null, code: Int = -1): Int {
        val source = find(caller)
        var target = source?.takeIf { code >= 0 }?.let { ResultTarget(it, who, code) }
        if (request.action == PackageManager.ACTION_REQUEST_PERMISSIONS && target != null) {
            val asker = target
            Permissions.request(request, source!!.token) { result, data -> change { asker.send(result, data) } }
            return ActivityManager.START_SUCCESS
        }
        val info = Packages.activities(request, type, defaultOnly = true)
            .find { it.packageName == AppProcess.current?.packageName } ?: return startElsewhere(request, target)
        val intent = parcelled(request).setComponent(ComponentName(info.packageName, info.name))
        if (intent.has(Intent.FLAG_ACTIVITY_FORWARD_RESULT)) {
            target = source?.resultTarget
            source?.resultTarget = null
        }
        Log.i("ActivityTaskManager", "START u0 {${intent.toShortString(true, true, false, false)}}")
        inFront = true
        val outcome = reuseExisting(intent, info) ?: ActivityManager.START_SUCCESS.also {
            top?.takeIf(::hasNoHistory)?.let(::remove)
            records += ActivityRecord(intent, info, target).also { undestroyed += it.token }
        }
        settle()
        return outcome
    }

    /** No other app is installed. A browser or a chooser counts as opened and closed, as each phone has them. */
    private fun startElsewhere(intent: Intent, target: ResultTarget?): Int {
        if (intent.component != null) return ActivityManager.START_CLASS_NOT_FOUND
        val everyPhoneHandlesIt = intent.action == Intent.ACTION_CHOOSER ||
            (intent.action == Intent.ACTION_VIEW && intent.scheme in setOf("http", "https"))
        if (intent.hasCategory(Intent.CATEGORY_HOME)) {
            moveToBack()
        } else if (!everyPhoneHandlesIt) {
            return ActivityManager.START_INTENT_NOT_RESOLVED
        }
        Log.i("ActivityTaskManager", "START u0 {${intent.toShortString(false, true, false, false)}} (another app)")
        change { target?.send(Activity.RESULT_CANCELED, null) }
        return ActivityManager.START_SUCCESS
    }

    /** Applies launch modes and intent flags. Returns null if a new activity is needed. */
    private fun reuseExisting(intent: Intent, info: ActivityInfo): Int? {
        val newTask = intent.has(Intent.FLAG_ACTIVITY_NEW_TASK)
        if (newTask && intent.has(Intent.FLAG_ACTIVITY_CLEAR_TASK)) records.reversed().forEach(::remove)
        val existing = records.findLast { it.component == intent.component }
        val singleTask = info.launchMode >= ActivityInfo.LAUNCH_SINGLE_TASK
        val singleTop = singleTask || info.launchMode == ActivityInfo.LAUNCH_SINGLE_TOP ||
            intent.has(Intent.FLAG_ACTIVITY_SINGLE_TOP)
        val clearTop = singleTask || intent.has(Intent.FLAG_ACTIVITY_CLEAR_TOP)
        val reorder = !clearTop && intent.has(Intent.FLAG_ACTIVITY_REORDER_TO_FRONT)
        if (existing != null && clearTop) {
            records.drop(records.indexOf(existing) + if (singleTop) 1 else 0).reversed().forEach(::remove)
        }
        if (existing != null && reorder) records += existing.also(records::remove)
        if (existing != null && existing === top && (singleTop || reorder)) {
            existing.newIntents += intent
            return ActivityManager.START_DELIVERED_TO_TOP
        }
        val sameTask = newTask && !clearTop && records.isNotEmpty() && taskIntent?.filterEquals(intent) == true
        if (records.isEmpty()) taskIntent = intent.cloneFilter()
        val fromLauncher = newTask && records.isNotEmpty() && intent.hasCategory(Intent.CATEGORY_LAUNCHER)
        return ActivityManager.START_TASK_TO_FRONT.takeIf { sameTask || fromLauncher }
    }

    /** The intent that began the task. Starting it again only brings the task forward. */
    private var taskIntent: Intent? = null

    @Synchronized
    fun finish(token: IBinder, resultCode: Int, data: Intent?): Boolean {
        val record = find(token) ?: return true
        record.resultTarget?.send(resultCode, data)
        record.resultTarget = null
        change { remove(record) }
        return true
    }

    fun finishWithAllBelow(token: IBinder) = change {
        records.take(records.indexOf(find(token)) + 1).reversed().forEach(::remove)
    }

    fun moveToBack() = change { inFront = false }

    fun requestOrientation(token: IBinder, orientation: Int) = change {
        find(token)?.requestedOrientation = orientation
    }

    fun rotate(landscape: Boolean) = change { heldInLandscape = landscape }

    /** After the process has gone. With [keepTask], the activities come back from their saved state. */
    @Synchronized
    fun processEnded(keepTask: Boolean) {
        if (!keepTask) records.clear()
        records.forEach { it.state = State.ABSENT }
        undestroyed.retainAll(records.mapTo(HashSet()) { it.token })
        moveToBack()
    }

    @Synchronized
    private fun change(edit: () -> Unit) {
        edit()
        settle()
    }

    private fun remove(record: ActivityRecord) {
        record.resultTarget?.send(Activity.RESULT_CANCELED, null)
        records -= record
        finishing += record
    }

    /** Follows Android's order: the old activity pauses, the new one resumes, and only then does the old one stop. */
    private fun settle() {
        val visible = if (inFront) records.drop(records.indices.lastOrNull(::hidesThoseBelow) ?: 0) else emptyList()
        val front = visible.lastOrNull()
        visibleTokens = visible.map { it.token }
        finishing.forEach(ActivityRecord::pauseToFinish)
        records.filter { it.state == State.RESUMED && it !== front }.forEach { it.moveTo(State.PAUSED) }
        val turned = turnDisplay(front)
        visible.reversed().forEach { it.moveTo(if (it === front) State.RESUMED else State.PAUSED) }
        (records - visible.toSet()).forEach { it.moveTo(State.STOPPED) }
        finishing.forEach(ActivityRecord::destroy)
        finishing.clear()
        if (turned) Windows.displayChanged()
        Windows.updateFocus()
    }

    private fun hidesThoseBelow(index: Int) = index == 0 || !records[index].isTranslucent

    private fun turnDisplay(front: ActivityRecord?): Boolean {
        val wanted = front?.requestedOrientation ?: ActivityInfo.SCREEN_ORIENTATION_UNSPECIFIED
        val landscape = ActivityInfo.isFixedOrientationLandscape(wanted) ||
            (heldInLandscape && !ActivityInfo.isFixedOrientationPortrait(wanted))
        if (landscape == Display.landscape) return false
        Display.landscape = landscape
        sendToApp(listOf(ConfigurationChangeItem.obtain(Display.configuration(), 0)))
        return true
    }

    private fun hasNoHistory(record: ActivityRecord) =
        record.info.flags and ActivityInfo.FLAG_NO_HISTORY != 0 || record.intent.has(Intent.FLAG_ACTIVITY_NO_HISTORY)

    private fun Intent.has(flag: Int) = flags and flag != 0
}
