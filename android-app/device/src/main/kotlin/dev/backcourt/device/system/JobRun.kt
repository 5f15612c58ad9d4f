package dev.backcourt.device.system

import android.app.IServiceConnection
import android.app.Notification
import android.app.job.IJobCallback
import android.app.job.IJobService
import android.app.job.JobParameters
import android.app.job.JobWorkItem
import android.content.ComponentName
import android.content.Context
import android.content.Intent
import android.os.IBinder

/** One run of a job, from the binding of its service to its end. */
internal class JobRun(val job: Jobs.Job, isOverdue: Boolean) : IJobCallback.Stub() {
    private val parameters = with(job.info) {
        JobParameters(
            this@JobRun, job.key.namespace, id, extras, transientExtras, clipData, clipGrantFlags, isOverdue,
            isExpedited, isUserInitiated, null, null, Connectivity.activeNetwork,
        )
    }
    private var service: IJobService? = null
    private var isOngoing = false
    private var isStopped = false

    private val connection = object : IServiceConnection.Stub() {
        override fun connected(name: ComponentName?, binder: IBinder?, dead: Boolean) = synchronized(this@JobRun) {
            if (!isStopped) service = IJobService.Stub.asInterface(binder).also { it.startJob(parameters) }
        }
    }

    fun start() {
        Services.bind(Intent().setComponent(job.info.service), null, connection, Context.BIND_AUTO_CREATE.toLong())
    }

    /** Returns whether the app has the job, and so will end the run. It is told only once `onStartJob` has returned true. */
    @Synchronized
    fun stop(reason: Int): Boolean {
        if (!isStopped) {
            parameters.setStopReason(reason, JobParameters.INTERNAL_STOP_REASON_UNKNOWN, null)
            if (isOngoing) service?.stopJob(parameters)
        }
        isStopped = true
        return service != null
    }

    fun release() = Services.unbind(connection)

    override fun acknowledgeStartMessage(id: Int, ongoing: Boolean) {
        if (!ongoing) return Jobs.end(this, retry = false)
        synchronized(this) {
            isOngoing = true
            if (isStopped) service?.stopJob(parameters)
        }
    }

    override fun jobFinished(id: Int, reschedule: Boolean) = Jobs.end(this, reschedule)

    override fun acknowledgeStopMessage(id: Int, reschedule: Boolean) = Jobs.end(this, reschedule, wasStopped = true)

    override fun dequeueWork(id: Int): JobWorkItem? = Jobs.dequeueWork(this)

    override fun completeWork(id: Int, workId: Int): Boolean = Jobs.completeWork(this, workId)

    override fun acknowledgeGetTransferredDownloadBytesMessage(id: Int, workId: Int, bytes: Long) = Unit

    override fun acknowledgeGetTransferredUploadBytesMessage(id: Int, workId: Int, bytes: Long) = Unit

    override fun updateEstimatedNetworkBytes(id: Int, item: JobWorkItem?, down: Long, up: Long) = Unit

    override fun updateTransferredNetworkBytes(id: Int, item: JobWorkItem?, down: Long, up: Long) = Unit

    override fun setNotification(id: Int, notificationId: Int, shown: Notification?, policy: Int) = Unit
}
