package dev.backcourt.testapp.platform;

import android.app.job.JobInfo;
import android.app.job.JobParameters;
import android.app.job.JobScheduler;
import android.app.job.JobService;
import android.app.job.JobWorkItem;
import android.content.ComponentName;
import android.content.Context;
import android.content.Intent;
import android.os.Handler;
import android.os.Looper;
import android.os.PersistableBundle;
import java.util.HashMap;
import java.util.Map;

/** Schedules jobs with each of Android's rules of time, and runs them as their names say. */
public class JobPlans extends JobService {
  private static final long SECOND = 1000;
  private static final long MINUTE = 60 * SECOND;
  private static final Map<String, Integer> runs = new HashMap<>();

  static void schedule(Context context, String plan) {
    JobScheduler jobs = context.getSystemService(JobScheduler.class);
    switch (plan) {
      case "delayed" -> {
        jobs.schedule(job(context, 1, "late").setMinimumLatency(4 * SECOND).build());
        jobs.schedule(job(context, 2, "moved").setMinimumLatency(2 * SECOND).build());
        jobs.schedule(job(context, 2, "moved").setMinimumLatency(6 * SECOND).build());
        jobs.schedule(job(context, 3, "cancelled").setMinimumLatency(2 * SECOND).build());
        jobs.cancel(3);
        jobs.forNamespace("other").schedule(job(context, 1, "namesake").setMinimumLatency(8 * SECOND).build());
        JobInfo queue = job(context, 4, "queue").setMinimumLatency(10 * SECOND).build();
        jobs.enqueue(queue, new JobWorkItem(new Intent("first item")));
        jobs.enqueue(queue, new JobWorkItem(new Intent("second item")));
      }
      case "networked" -> {
        jobs.schedule(networked(context, 1, "patient").setMinimumLatency(2 * SECOND).build());
        jobs.schedule(networked(context, 2, "urgent").setMinimumLatency(2 * SECOND).setOverrideDeadline(6 * SECOND).build());
      }
      case "linear" -> jobs.schedule(failing(context, JobInfo.BACKOFF_POLICY_LINEAR).build());
      case "exponential" -> jobs.schedule(failing(context, JobInfo.BACKOFF_POLICY_EXPONENTIAL).build());
      case "periodic" -> jobs.schedule(networked(context, 1, "periodic").setPeriodic(15 * MINUTE).build());
      case "flexible" -> jobs.schedule(job(context, 1, "periodic").setPeriodic(60 * MINUTE, 10 * MINUTE).build());
      case "periodic-failing" -> jobs.schedule(failing(context, JobInfo.BACKOFF_POLICY_LINEAR).setPeriodic(15 * MINUTE).build());
      case "long" -> jobs.schedule(networked(context, 1, "long").setMinimumLatency(2 * SECOND).build());
      case "self" -> jobs.schedule(job(context, 1, "self").setMinimumLatency(3 * SECOND).build());
      case "unmetered" -> jobs.schedule(job(context, 1, "thrifty").setRequiredNetworkType(JobInfo.NETWORK_TYPE_UNMETERED).build());
      default -> throw new IllegalArgumentException(plan);
    }
  }

  private static JobInfo.Builder job(Context context, int id, String name) {
    PersistableBundle extras = new PersistableBundle();
    extras.putString("name", name);
    return new JobInfo.Builder(id, new ComponentName(context, JobPlans.class)).setExtras(extras);
  }

  private static JobInfo.Builder networked(Context context, int id, String name) {
    return job(context, id, name).setRequiredNetworkType(JobInfo.NETWORK_TYPE_ANY);
  }

  private static JobInfo.Builder failing(Context context, int policy) {
    return job(context, 1, "failing").setBackoffCriteria(10 * SECOND, policy);
  }

  @Override
  public boolean onStartJob(JobParameters job) {
    String name = job.getExtras().getString("name");
    int run = runs.merge(name, 1, Integer::sum);
    Stopwatch.note(name + (job.isOverrideDeadlineExpired() ? ", overdue" : ""));
    switch (name) {
      case "failing" -> jobFinished(job, run <= 4);
      case "long" -> new Handler(Looper.getMainLooper()).postDelayed(() -> jobFinished(job, false), 5 * MINUTE);
      case "self" -> {
        if (run < 3) schedule(this, "self");
        return false;
      }
      case "queue" -> {
        for (JobWorkItem item = job.dequeueWork(); item != null; item = job.dequeueWork()) {
          Stopwatch.note(item.getIntent().getAction());
          job.completeWork(item);
        }
      }
      case "periodic" -> {
        if (!getSystemService(JobScheduler.class).getPendingJob(job.getJobId()).isPeriodic()) Stopwatch.note("lost its period");
        return false;
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean onStopJob(JobParameters job) {
    Stopwatch.note(job.getExtras().getString("name") + " stopped");
    return true;
  }
}
