package dev.backcourt.testapp.current.data

import android.content.Context
import androidx.work.BackoffPolicy
import androidx.work.Constraints
import androidx.work.CoroutineWorker
import androidx.work.ExistingPeriodicWorkPolicy
import androidx.work.ExistingWorkPolicy
import androidx.work.NetworkType
import androidx.work.OneTimeWorkRequest
import androidx.work.OneTimeWorkRequestBuilder
import androidx.work.PeriodicWorkRequestBuilder
import androidx.work.WorkInfo
import androidx.work.WorkManager
import androidx.work.WorkerParameters
import dev.backcourt.testapp.current.api.failureOf
import dev.backcourt.testapp.current.services
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.map
import java.util.concurrent.TimeUnit

private const val WORK_NAME = "sync"
private val ONLINE = Constraints(requiredNetworkType = NetworkType.CONNECTED)

/** Refreshes the courts in the background, once there is a network. */
class Sync(context: Context) {
    private val work = WorkManager.getInstance(context)

    /** Null before the first sync. */
    val state: Flow<WorkInfo.State?> = work.getWorkInfosForUniqueWorkFlow(WORK_NAME).map { it.lastOrNull()?.state }

    fun start() = once { setConstraints(ONLINE) }

    /** Without a constraint, WorkManager times the work both by itself and through JobScheduler. */
    fun follow(plan: String) = when (plan) {
        "delayed" -> once { setInitialDelay(10, TimeUnit.SECONDS) }

        "linear" -> once { setBackoffCriteria(BackoffPolicy.LINEAR, 10, TimeUnit.SECONDS) }

        "exponential" -> once {
            setConstraints(ONLINE).setBackoffCriteria(BackoffPolicy.EXPONENTIAL, 10, TimeUnit.SECONDS)
        }

        "periodic" -> periodically(Constraints.NONE)

        "periodic-online" -> periodically(ONLINE)

        else -> error("No sync plan is named $plan.")
    }

    private fun once(setUp: OneTimeWorkRequest.Builder.() -> Unit) {
        val request = OneTimeWorkRequestBuilder<SyncWorker>().apply(setUp).build()
        work.enqueueUniqueWork(WORK_NAME, ExistingWorkPolicy.KEEP, request)
    }

    private fun periodically(constraints: Constraints) {
        val request = PeriodicWorkRequestBuilder<SyncWorker>(15, TimeUnit.MINUTES).setConstraints(constraints).build()
        work.enqueueUniquePeriodicWork(WORK_NAME, ExistingPeriodicWorkPolicy.KEEP, request)
    }
}

class SyncWorker(context: Context, parameters: WorkerParameters) : CoroutineWorker(context, parameters) {
    override suspend fun doWork(): Result {
        val failure = failureOf { applicationContext.services.courts.refresh() }
        return if (failure == null) Result.success() else Result.retry()
    }
}
