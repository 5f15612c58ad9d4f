package dev.backcourt.device.system

import android.app.IServiceConnection
import android.app.job.IJobCallback
import android.app.job.IJobScheduler
import android.app.job.IJobService
import android.app.job.JobInfo
import android.app.job.JobParameters
import android.app.job.JobScheduler
import android.app.job.JobWorkItem
import android.content.ComponentName
import android.content.Context
import android.content.Intent
import android.content.pm.ParceledListSlice
import android.os.IBinder

/** JobScheduler. A job runs once, as soon as its delay has passed and it has the network that it asked for. */
internal object Jobs : IJobScheduler.Default(), PerProcess {
    private val jobs = HashMap<Int, Job>()

    private class Job(val info: JobInfo) : IJobCallback.Stub() {
        val work = ArrayDeque<JobWorkItem>()
        var workInHand = 0
        var isDue = false
        var connection: IServiceConnection? = null

        override fun acknowledgeStartMessage(id: Int, ongoing: Boolean) = if (ongoing) Unit else end(this)

        override fun jobFinished(id: Int, reschedule: Boolean) = end(this)

        override fun dequeueWork(id: Int): JobWorkItem? = synchronized(Jobs) {
            if (work.isEmpty() && workInHand == 0) end(this)
            work.removeFirstOrNull()?.also { workInHand++ }
        }

        override fun completeWork(id: Int, workId: Int): Boolean = synchronized(Jobs) { workInHand-- > 0 }

        override fun acknowledgeStopMessage(id: Int, reschedule: Boolean) = Unit

        override fun acknowledgeGetTransferredDownloadBytesMessage(id: Int, workId: Int, bytes: Long) = Unit

        override fun acknowledgeGetTransferredUploadBytesMessage(id: Int, workId: Int, bytes: Long) = Unit

        override fun updateEstimatedNetworkBytes(id: Int, item: JobWorkItem?, down: Long, up: Long) = Unit

        override fun updateTransferredNetworkBytes(id: Int, item: JobWorkItem?, down: Long, up: Long) = Unit

        override fun setNotification(id: Int, notificationId: Int, shown: android.app.Notification?, policy: Int) = Unit
    }

    @Synchronized
    override fun schedule(namespace: String?, info: JobInfo): Int {
        cancel(namespace, info.id)
        val job = Job(info).also { jobs[info.id] = it }
        val delayMs = info.minLatencyMillis
        if (delayMs > 0) SystemTimer.schedule(job, delayMs) { fallDue(job) } else fallDue(job)
        return JobScheduler.RESULT_SUCCESS
    }

    @Synchronized
    override fun enqueue(namespace: String?, info: JobInfo, work: JobWorkItem): Int {
        if (info.id !in jobs) schedule(namespace, info)
        jobs[info.id]?.work?.add(work)
        return JobScheduler.RESULT_SUCCESS
    }

    @Synchronized
    override fun cancel(namespace: String?, id: Int) {
        jobs[id]?.let(::end)
    }

    @Synchronized
    override fun cancelAll() = jobs.values.toList().forEach(::end)

    @Synchronized
    override fun getPendingJob(namespace: String?, id: Int): JobInfo? = jobs[id]?.info

    @Synchronized
    override fun getAllPendingJobsInNamespace(namespace: String?) = ParceledListSlice(jobs.values.map { it.info })

    override fun getAllPendingJobs(): Map<String?, ParceledListSlice<JobInfo>> =
        mapOf(null to getAllPendingJobsInNamespace(null))

    @Synchronized
    fun startReady() = jobs.values
        .filter { it.isDue && it.connection == null }
        .filter { it.info.requiredNetwork == null || Connectivity.activeNetwork != null }
        .forEach(::start)

    @Synchronized
    override fun forget() = jobs.clear()

    @Synchronized
    private fun fallDue(job: Job) {
        job.isDue = true
        startReady()
    }

    private fun start(job: Job) = with(job.info) {
        val parameters = JobParameters(
            job, null, id, extras, transientExtras, null, 0, false, false, false, null, null,
            Connectivity.activeNetwork,
        )
        val connection = object : IServiceConnection.Stub() {
            override fun connected(name: ComponentName?, service: IBinder?, dead: Boolean) =
                IJobService.Stub.asInterface(service).startJob(parameters)
        }
        job.connection = connection
        Services.bind(Intent().setComponent(service), null, connection, Context.BIND_AUTO_CREATE.toLong())
    }

    @Synchronized
    private fun end(job: Job) {
        if (!jobs.remove(job.info.id, job)) return
        SystemTimer.cancel(job)
        job.connection?.let(Services::unbind)
    }
}
