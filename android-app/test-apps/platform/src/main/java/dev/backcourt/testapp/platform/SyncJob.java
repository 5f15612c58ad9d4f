package dev.backcourt.testapp.platform;

import android.app.job.JobParameters;
import android.app.job.JobService;

public class SyncJob extends JobService {
  @Override
  public boolean onStartJob(JobParameters job) {
    Report.say("job " + job.getJobId() + " ran");
    return false;
  }

  @Override
  public boolean onStopJob(JobParameters job) {
    return false;
  }
}
