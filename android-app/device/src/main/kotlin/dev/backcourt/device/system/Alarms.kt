package dev.backcourt.device.system

import android.app.ActivityManager
import android.app.AlarmManager
import android.app.IAlarmCompleteListener
import android.app.IAlarmListener
import android.app.IAlarmManager
import android.app.PendingIntent
import android.os.SystemClock
import android.os.WorkSource

/** Alarms go off on time, in real time, for as long as the process that set them lives. */
internal object Alarms : IAlarmManager.Default() {
    private const val SHORTEST_INTERVAL_MS = 60_000L

    init {
        // Specs count on a short alarm being short, where Android would take 5 s. The probe has to know which holds.
        System.setProperty("backcourt.shortestAlarmMs", "0")
    }

    /** The target is a pending intent's sender or a listener. Each has one alarm at most. */
    private data class Key(val target: Any)

    override fun canScheduleExactAlarms(packageName: String?) = true

    override fun set(
        packageName: String?,
        clock: Int,
        atMs: Long,
        windowMs: Long,
        intervalMs: Long,
        flags: Int,
        operation: PendingIntent?,
        listener: IAlarmListener?,
        tag: String?,
        source: WorkSource?,
        alarmClock: AlarmManager.AlarmClockInfo?,
    ) {
        val byWallClock = clock == AlarmManager.RTC || clock == AlarmManager.RTC_WAKEUP
        val nowMs = if (byWallClock) System.currentTimeMillis() else SystemClock.elapsedRealtime()
        ringAfter(atMs - nowMs, intervalMs, operation, listener)
    }

    override fun remove(operation: PendingIntent?, listener: IAlarmListener?) {
        (operation?.target ?: listener)?.let { SystemTimer.cancel(Key(it)) }
    }

    override fun removeAll(packageName: String?) = SystemTimer.cancelEach { it is Key }

    private fun ringAfter(delayMs: Long, intervalMs: Long, operation: PendingIntent?, listener: IAlarmListener?) {
        SystemTimer.schedule(Key(operation?.target ?: listener ?: return), delayMs) {
            if (intervalMs > 0) ringAfter(maxOf(intervalMs, SHORTEST_INTERVAL_MS), intervalMs, operation, listener)
            val result = operation?.let { PendingIntents.send(it.target, null) }
            if (result == ActivityManager.START_CANCELED) remove(operation, null)
            listener?.doAlarm(IAlarmCompleteListener.Default())
        }
    }
}
