package dev.backcourt.testapp.current.data

import android.content.Context
import androidx.work.Constraints
import androidx.work.CoroutineWorker
import androidx.work.ExistingWorkPolicy
import androidx.work.NetworkType
import androidx.work.OneTimeWorkRequestBuilder
import androidx.work.WorkInfo
import androidx.work.WorkManager
import androidx.work.WorkerParameters
import dev.backcourt.testapp.current.api.failureOf
import dev.backcourt.testapp.current.services
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.map

private const val WORK_NAME = "sync"

/** Refreshes the courts in the background, once there is a network. */
class Sync(context: Context) {
    private val work = WorkManager.getInstance(context)

    /** Null before the first sync. */
    val state: Flow<WorkInfo.State?> = work.getWorkInfosForUniqueWorkFlow(WORK_NAME).map { it.lastOrNull()?.state }

    fun start() {
        val request = OneTimeWorkRequestBuilder<SyncWorker>()
            .setConstraints(Constraints(requiredNetworkType = NetworkType.CONNECTED))
            .build()
        work.enqueueUniqueWork(WORK_NAME, ExistingWorkPolicy.KEEP, request)
    }
}

class SyncWorker(context: Context, parameters: WorkerParameters) : CoroutineWorker(context, parameters) {
    override suspend fun doWork(): Result {
        val failure = failureOf { applicationContext.services.courts.refresh() }
        return if (failure == null) Result.success() else Result.retry()
    }
}
