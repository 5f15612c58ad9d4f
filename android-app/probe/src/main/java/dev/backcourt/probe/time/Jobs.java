package dev.backcourt.probe.time;

import android.app.job.JobInfo;
import android.app.job.JobParameters;
import android.app.job.JobScheduler;
import android.app.job.JobWorkItem;
import android.os.Build;
import android.os.Handler;
import android.os.Looper;
import dev.backcourt.probe.Probe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The jobs that this process has scheduled. The lock is held while the system is asked, so that no job starts before it is noted. */
public final class Jobs {
  private static final int NAMESPACES_SINCE = 34;

  private static final Map<String, Job> byKey = new HashMap<>();

  private Jobs() {}

  public static synchronized int schedule(JobScheduler scheduler, JobInfo info) {
    int result = scheduler.schedule(info);
    if (result == JobScheduler.RESULT_SUCCESS) add(scheduler, info);
    return result;
  }

  /** Work joins an equal job, and replaces any other. */
  public static synchronized int enqueue(JobScheduler scheduler, JobInfo info, JobWorkItem work) {
    Job job = byKey.get(keyOf(scheduler, info.getId()));
    if (job != null && job.info.equals(info) && job.isHeld()) return scheduler.enqueue(job.held(), work);
    int result = scheduler.enqueue(info, work);
    if (result == JobScheduler.RESULT_SUCCESS) add(scheduler, info);
    return result;
  }

  public static synchronized void forget(JobScheduler scheduler, int id) {
    Job job = byKey.remove(keyOf(scheduler, id));
    if (job != null) job.drop();
  }

  public static synchronized void forgetCancelled() {
    for (Job job : new ArrayList<>(byKey.values())) if (!job.isHeld()) forget(job.scheduler, job.info.getId());
  }

  /** What the app scheduled, where the system holds a copy in its place. */
  public static synchronized JobInfo asScheduled(JobScheduler scheduler, JobInfo held) {
    Job job = held == null ? null : byKey.get(keyOf(scheduler, held.getId()));
    return job != null && job.isCopied() ? job.info : held;
  }

  public static synchronized void starting(JobParameters run) {
    Job job = byKey.get(keyOf(run));
    if (job == null) return;
    job.started();
    afterTheSystem(job, Job.News.RETURNED);
  }

  public static synchronized void stopping(JobParameters run) {
    afterTheSystem(byKey.get(keyOf(run)), Job.News.STOPPED);
  }

  public static synchronized void finishing(JobParameters run, boolean retry) {
    afterTheSystem(byKey.get(keyOf(run)), retry ? Job.News.FAILED : Job.News.FINISHED);
  }

  public static synchronized List<Delivery> deliveries() {
    return new ArrayList<Delivery>(byKey.values());
  }

  private static void add(JobScheduler scheduler, JobInfo info) {
    forget(scheduler, info.getId());
    Job job = new Job(scheduler, info);
    byKey.put(keyOf(scheduler, info.getId()), job);
    job.await();
  }

  /** A job service answers the system from the main thread, and waits until the system has acted on it. */
  private static void afterTheSystem(final Job job, final Job.News news) {
    if (job == null || !job.isRunning()) return;
    new Handler(Looper.getMainLooper()).post(new Runnable() {
      @Override
      public void run() {
        try {
          synchronized (Jobs.class) {
            job.hear(news);
          }
        } catch (RuntimeException fault) {
          Probe.report(fault);
        }
      }
    });
  }

  private static String keyOf(JobScheduler scheduler, int id) {
    return keyOf(id, scheduler, "getNamespace");
  }

  private static String keyOf(JobParameters run) {
    return run == null ? null : keyOf(run.getJobId(), run, "getJobNamespace");
  }

  private static String keyOf(int id, Object owner, String namespaceGetter) {
    Object namespace = Build.VERSION.SDK_INT >= NAMESPACES_SINCE ? NewerApi.call(owner, namespaceGetter) : null;
    return namespace == null ? Integer.toString(id) : id + " in " + namespace;
  }
}
