package dev.backcourt.device.system

import android.app.AlarmManager
import android.app.IAlarmListener
import android.app.IAlarmManager
import android.app.PendingIntent
import android.os.SystemClock
import android.os.WorkSource

/** Alarms go off on time, in real time, for as long as the process that set them lives. */
internal object Alarms : IAlarmManager.Default() {
    private const val SHORTEST_INTERVAL_MS = 60_000L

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
        val delayMs = atMs - if (byWallClock) System.currentTimeMillis() else SystemClock.elapsedRealtime()
        ringAfter(delayMs, intervalMs, operation, listener)
    }

    override fun remove(operation: PendingIntent?, listener: IAlarmListener?) {
        (operation?.target ?: listener)?.let(SystemTimer::cancel)
    }

    private fun ringAfter(delayMs: Long, intervalMs: Long, operation: PendingIntent?, listener: IAlarmListener?) {
        SystemTimer.schedule(operation?.target ?: listener ?: return, delayMs) {
            if (intervalMs > 0) ringAfter(maxOf(intervalMs, SHORTEST_INTERVAL_MS), intervalMs, operation, listener)
            operation?.let { PendingIntents.send(it.target, null) }
            listener?.doAlarm(android.app.IAlarmCompleteListener.Default())
        }
    }
}
