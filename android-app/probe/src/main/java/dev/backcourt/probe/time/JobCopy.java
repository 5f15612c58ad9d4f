package dev.backcourt.probe.time;

import android.app.job.JobInfo;
import android.net.NetworkRequest;
import android.os.Build;

/**
 * A job as one that runs once, at a time of the probe's choosing. A copy is never persisted, since Android restricts an app that
 * schedules such jobs often.
 */
final class JobCopy {
  private static final int NETWORK_REQUESTS_SINCE = 28;

  private JobCopy() {}

  /** @param isRetry the content has changed already, so the copy does not wait for it to */
  static JobInfo after(long latencyMs, JobInfo info, boolean isRetry) {
    JobInfo.Builder copy = withoutConstraints(info)
        .setMinimumLatency(latencyMs)
        .setRequiresCharging(info.isRequireCharging())
        .setRequiresBatteryNotLow(info.isRequireBatteryNotLow())
        .setRequiresStorageNotLow(info.isRequireStorageNotLow())
        .setRequiresDeviceIdle(info.isRequireDeviceIdle());
    copyNetwork(info, copy);
    if (info.getTriggerContentUris() != null && !isRetry) {
      for (JobInfo.TriggerContentUri uri : info.getTriggerContentUris()) copy.addTriggerContentUri(uri);
      copy.setTriggerContentUpdateDelay(info.getTriggerContentUpdateDelay());
      copy.setTriggerContentMaxDelay(info.getTriggerContentMaxDelay());
    }
    return copy.build();
  }

  static JobInfo overdue(JobInfo info) {
    return withoutConstraints(info).setOverrideDeadline(0).build();
  }

  @SuppressWarnings("deprecation")
  static boolean needsNetwork(JobInfo info) {
    return info.getNetworkType() != JobInfo.NETWORK_TYPE_NONE;
  }

  private static JobInfo.Builder withoutConstraints(JobInfo info) {
    JobInfo.Builder copy = new JobInfo.Builder(info.getId(), info.getService())
        .setExtras(info.getExtras())
        .setTransientExtras(info.getTransientExtras())
        .setClipData(info.getClipData(), info.getClipGrantFlags());
    // Android refuses a back-off for a job that waits for an idle device.
    return info.isRequireDeviceIdle() ? copy : copy.setBackoffCriteria(info.getInitialBackoffMillis(), info.getBackoffPolicy());
  }

  @SuppressWarnings("deprecation")
  private static void copyNetwork(JobInfo info, JobInfo.Builder copy) {
    if (Build.VERSION.SDK_INT < NETWORK_REQUESTS_SINCE) {
      copy.setRequiredNetworkType(info.getNetworkType());
    } else {
      Object request = NewerApi.call(info, "getRequiredNetwork");
      NewerApi.call(copy, "setRequiredNetwork", new Class<?>[] {NetworkRequest.class}, request);
    }
  }
}
