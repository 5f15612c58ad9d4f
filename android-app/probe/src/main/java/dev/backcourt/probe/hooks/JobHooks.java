package dev.backcourt.probe.hooks;

import android.app.job.JobInfo;
import android.app.job.JobParameters;
import android.app.job.JobScheduler;
import android.app.job.JobService;
import android.app.job.JobServiceEngine;
import android.app.job.JobWorkItem;
import dev.backcourt.probe.time.Jobs;
import dev.backcourt.probe.time.NewerApi;
import dev.backcourt.probe.weave.RunsBefore;
import dev.backcourt.probe.weave.SwapsCall;
import java.util.ArrayList;
import java.util.List;

/** Follows each job from its scheduling to its end. */
public final class JobHooks {
  private JobHooks() {}

  @SwapsCall
  public static int schedule(JobScheduler scheduler, JobInfo info) {
    return Jobs.schedule(scheduler, info);
  }

  @SwapsCall
  public static int enqueue(JobScheduler scheduler, JobInfo info, JobWorkItem work) {
    return Jobs.enqueue(scheduler, info, work);
  }

  @SwapsCall
  public static void cancel(JobScheduler scheduler, int id) {
    Jobs.forget(scheduler, id);
    scheduler.cancel(id);
  }

  @SwapsCall
  public static void cancelAll(JobScheduler scheduler) {
    scheduler.cancelAll();
    Jobs.forgetCancelled();
  }

  @SwapsCall
  public static void cancelInAllNamespaces(JobScheduler scheduler) {
    NewerApi.call(scheduler, "cancelInAllNamespaces");
    Jobs.forgetCancelled();
  }

  @SwapsCall
  public static JobInfo getPendingJob(JobScheduler scheduler, int id) {
    return Jobs.asScheduled(scheduler, scheduler.getPendingJob(id));
  }

  @SwapsCall
  public static List<JobInfo> getAllPendingJobs(JobScheduler scheduler) {
    List<JobInfo> jobs = new ArrayList<>();
    for (JobInfo held : scheduler.getAllPendingJobs()) jobs.add(Jobs.asScheduled(scheduler, held));
    return jobs;
  }

  @RunsBefore
  public static void onStartJob(JobService service, JobParameters run) {
    Jobs.starting(run);
  }

  @RunsBefore
  public static void onStartJob(JobServiceEngine engine, JobParameters run) {
    Jobs.starting(run);
  }

  @RunsBefore
  public static void onStopJob(JobService service, JobParameters run) {
    Jobs.stopping(run);
  }

  @RunsBefore
  public static void onStopJob(JobServiceEngine engine, JobParameters run) {
    Jobs.stopping(run);
  }

  @SwapsCall
  public static void jobFinished(JobService service, JobParameters run, boolean retry) {
    service.jobFinished(run, retry);
    Jobs.finishing(run, retry);
  }

  @SwapsCall
  public static void jobFinished(JobServiceEngine engine, JobParameters run, boolean retry) {
    engine.jobFinished(run, retry);
    Jobs.finishing(run, retry);
  }
}
