package dev.backcourt.testapp.everyhook;

import android.app.AlarmManager;
import android.app.PendingIntent;
import android.app.Service;
import android.app.job.JobInfo;
import android.app.job.JobParameters;
import android.app.job.JobScheduler;
import android.app.job.JobService;
import android.app.job.JobServiceEngine;
import android.app.job.JobWorkItem;
import android.os.Handler;
import java.util.concurrent.Executor;

public final class Schedules extends JobService {
  static void send(AlarmManager alarms, long atMs, PendingIntent intent) {
    alarms.set(AlarmManager.RTC, atMs, intent);
    alarms.setExact(AlarmManager.RTC, atMs, intent);
    alarms.setAndAllowWhileIdle(AlarmManager.RTC, atMs, intent);
    alarms.setExactAndAllowWhileIdle(AlarmManager.RTC, atMs, intent);
    alarms.setWindow(AlarmManager.RTC, atMs, 1, intent);
    alarms.setRepeating(AlarmManager.RTC, atMs, 1, intent);
    alarms.setInexactRepeating(AlarmManager.RTC, atMs, 1, intent);
    alarms.setAlarmClock(new AlarmManager.AlarmClockInfo(atMs, intent), intent);
    alarms.cancel(intent);
    alarms.cancelAll();
    intent.cancel();
  }

  static void call(AlarmManager alarms, long atMs, AlarmManager.OnAlarmListener listener, Handler handler, Executor executor) {
    alarms.set(AlarmManager.RTC, atMs, "tag", listener, handler);
    alarms.setExact(AlarmManager.RTC, atMs, "tag", listener, handler);
    alarms.setWindow(AlarmManager.RTC, atMs, 1, "tag", listener, handler);
    alarms.setWindow(AlarmManager.RTC, atMs, 1, "tag", executor, listener);
    alarms.cancel(listener);
  }

  static void schedule(JobScheduler jobs, JobInfo job, JobWorkItem work) {
    jobs.schedule(jobs.getPendingJob(job.getId()));
    jobs.enqueue(jobs.getAllPendingJobs().get(0), work);
    jobs.cancel(job.getId());
    jobs.cancelAll();
    jobs.cancelInAllNamespaces();
  }

  @Override
  public boolean onStartJob(JobParameters run) {
    jobFinished(run, true);
    return true;
  }

  @Override
  public boolean onStopJob(JobParameters run) {
    return false;
  }

  static final class Engine extends JobServiceEngine {
    Engine(Service service) {
      super(service);
    }

    @Override
    public boolean onStartJob(JobParameters run) {
      jobFinished(run, true);
      return true;
    }

    @Override
    public boolean onStopJob(JobParameters run) {
      return false;
    }
  }
}
