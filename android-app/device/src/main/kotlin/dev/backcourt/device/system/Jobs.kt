package dev.backcourt.device.system

import android.app.job.IJobScheduler
import android.app.job.JobInfo
import android.app.job.JobParameters
import android.app.job.JobScheduler
import android.app.job.JobWorkItem
import android.content.pm.ParceledListSlice
import android.os.SystemClock

/** JobScheduler. A job runs as soon as Android's rules of time let it, if it has the network that it asked for. */
internal object Jobs : IJobScheduler.Default(), PerProcess {
    data class Key(val namespace: String?, val id: Int)

    class Job(val key: Key, val info: JobInfo) {
        val times = JobTimes(info, SystemClock.elapsedRealtime())

        /** What is not completed. The next run is handed all of it again. */
        val work = ArrayList<JobWorkItem>()
        var workInHand = 0
    }

    private val jobs = LinkedHashMap<Key, Job>()

    /** A run outlasts its job until the app has stopped it, and a job that took that one's place waits so long. */
    private val runs = HashMap<Key, JobRun>()
    private var lastWorkId = 0

    @Synchronized
    override fun schedule(namespace: String?, info: JobInfo): Int {
        review(replace(Key(namespace, info.id), info))
        return JobScheduler.RESULT_SUCCESS
    }

    @Synchronized
    override fun enqueue(namespace: String?, info: JobInfo, work: JobWorkItem): Int {
        val key = Key(namespace, info.id)
        val job = jobs[key]?.takeIf { it.info == info } ?: replace(key, info)
        job.work += work.apply { workId = ++lastWorkId }
        review(job)
        return JobScheduler.RESULT_SUCCESS
    }

    @Synchronized
    override fun cancel(namespace: String?, id: Int) {
        jobs[Key(namespace, id)]?.let(::drop)
    }

    @Synchronized
    override fun cancelAll() = jobs.values.toList().forEach(::drop)

    @Synchronized
    override fun cancelAllInNamespace(namespace: String?) = jobsIn(namespace).forEach(::drop)

    @Synchronized
    override fun getPendingJob(namespace: String?, id: Int): JobInfo? = jobs[Key(namespace, id)]?.info

    @Synchronized
    override fun getAllPendingJobsInNamespace(namespace: String?) = ParceledListSlice(jobsIn(namespace).map { it.info })

    @Synchronized
    override fun getAllPendingJobs(): Map<String?, ParceledListSlice<JobInfo>> =
        jobs.keys.map { it.namespace }.associateWith(::getAllPendingJobsInNamespace)

    @Synchronized
    fun networkChanged() = jobs.values.toList().forEach(::review)

    @Synchronized
    override fun forget() {
        jobs.clear()
        runs.clear()
    }

    /** A run that has been replaced or cancelled has no say. */
    @Synchronized
    fun end(run: JobRun, retry: Boolean, wasStopped: Boolean = false) {
        val job = run.job
        if (!runs.remove(job.key, run)) return
        run.release()
        if (jobs[job.key] !== job) {
            jobs[job.key]?.let(::review)
            return
        }
        job.workInHand = 0
        when {
            retry -> job.times.backOff(SystemClock.elapsedRealtime(), wasStopped)
            job.info.isPeriodic -> job.times.nextPeriod(SystemClock.elapsedRealtime())
            else -> return drop(job)
        }
        review(job)
    }

    @Synchronized
    fun dequeueWork(run: JobRun): JobWorkItem? = with(run.job) {
        if (!isCurrent(run)) return null
        if (work.isEmpty()) end(run, retry = false)
        work.getOrNull(workInHand)?.also {
            it.bumpDeliveryCount()
            workInHand++
        }
    }

    @Synchronized
    fun completeWork(run: JobRun, workId: Int): Boolean = with(run.job) {
        !isCurrent(run) || work.removeIf { it.workId == workId }.also { if (it) workInHand-- }
    }

    private fun isCurrent(run: JobRun) = runs[run.job.key] === run && jobs[run.job.key] === run.job

    private fun jobsIn(namespace: String?) = jobs.values.filter { it.key.namespace == namespace }

    private fun replace(key: Key, info: JobInfo): Job {
        val job = Job(key, info)
        jobs[key]?.also(::drop)?.let { job.work += it.work }
        jobs[key] = job
        return job
    }

    private fun drop(job: Job) {
        jobs.remove(job.key)
        SystemTimer.cancel(job)
        runs[job.key]?.let { stop(it, JobParameters.STOP_REASON_CANCELLED_BY_APP) }
    }

    private fun stop(run: JobRun, reason: Int) {
        if (!run.stop(reason)) end(run, retry = true, wasStopped = true)
    }

    /** Starts or stops the job if it is time to, or else comes back when it may be. */
    @Synchronized
    private fun review(job: Job) {
        if (jobs[job.key] !== job) return
        val nowMs = SystemClock.elapsedRealtime()
        val isOverdue = job.times.deadlineMs?.let { it <= nowMs } == true
        val mayRun = isOverdue || (job.times.earliestMs <= nowMs && hasNetwork(job.info))
        val run = runs[job.key]
        when {
            run != null -> if (!mayRun) stop(run, JobParameters.STOP_REASON_CONSTRAINT_CONNECTIVITY)

            mayRun -> JobRun(job, isOverdue).also { runs[job.key] = it }.start()

            else -> listOfNotNull(job.times.earliestMs, job.times.deadlineMs).filter { it > nowMs }.minOrNull()
                ?.let { SystemTimer.schedule(job, it - nowMs) { review(job) } }
        }
    }

    private fun hasNetwork(info: JobInfo): Boolean {
        val wanted = info.requiredNetwork ?: return true
        val offered = Connectivity.getNetworkCapabilities(Connectivity.activeNetwork, null, null) ?: return false
        return wanted.canBeSatisfiedBy(offered)
    }
}
