package dev.backcourt.device.system

import android.app.job.JobInfo

/** When a job may run, by Android's rules. Times are those of `elapsedRealtime`. */
internal class JobTimes(private val info: JobInfo, nowMs: Long) {
    private val periodMs = info.intervalMillis
    private val flexMs = minOf(info.flexMillis, periodMs)
    private var windowEndMs = nowMs + periodMs
    private var failures = 0
    private var stops = 0

    var earliestMs = nowMs + if (info.isPeriodic) periodMs - flexMs else info.minLatencyMillis
        private set

    /** From then on the job runs without its network. A retry has no such time. */
    var deadlineMs = (nowMs + info.maxExecutionDelayMillis).takeIf { info.hasLateConstraint() && !info.isPeriodic }
        private set

    /** [wasStopped] says that the system ended the run, which counts for less than the job's own failure. */
    fun backOff(nowMs: Long, wasStopped: Boolean) {
        if (wasStopped) stops++ else failures++
        val attempts = failures + stops / STOPS_PER_FAILURE
        val delayMs = when {
            attempts == 0 -> 0.0
            info.backoffPolicy == JobInfo.BACKOFF_POLICY_LINEAR -> info.initialBackoffMillis.toDouble() * attempts
            else -> Math.scalb(info.initialBackoffMillis.toDouble(), attempts - 1)
        }
        earliestMs = nowMs + minOf(delayMs.toLong(), JobInfo.MAX_BACKOFF_DELAY_MILLIS)
        deadlineMs = null
    }

    /** Windows keep to the first one's rhythm, however late a run was. A run close to the next window delays or skips it. */
    fun nextPeriod(nowMs: Long) {
        val lateMs = nowMs - windowEndMs
        var gapMs = 0L
        if (lateMs > 0) {
            val isTooClose = periodMs != flexMs && periodMs - flexMs - lateMs % periodMs <= flexMs / 6
            windowEndMs += periodMs * (lateMs / periodMs + if (isTooClose) 2 else 1)
        } else {
            if (-lateMs < LONGEST_GAP_MS) gapMs = (periodMs / 6 + lateMs).coerceIn(0, LONGEST_GAP_MS)
            windowEndMs += periodMs
        }
        earliestMs = windowEndMs - minOf(flexMs, periodMs - gapMs)
        failures = 0
        stops = 0
    }

    private companion object {
        const val STOPS_PER_FAILURE = 3
        const val LONGEST_GAP_MS = 30 * 60_000L
    }
}
