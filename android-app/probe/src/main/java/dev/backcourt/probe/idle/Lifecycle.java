package dev.backcourt.probe.idle;

import android.app.Activity;
import android.app.Application;
import android.content.Context;
import android.content.Intent;
import android.os.Bundle;
import dev.backcourt.probe.AppTime;

/** Activities on their way in or out. On real Android that passes through another process, while the app has nothing to do. */
public final class Lifecycle implements Source, Application.ActivityLifecycleCallbacks {
  public static final Lifecycle SOURCE = new Lifecycle();

  /** Under another app's dialog an activity stays paused, so what usually follows a pause may never come. */
  private static final int LEAVING_MS = 1000;

  private final Patience patience = new Patience();
  private boolean listening;
  private volatile Intent starting;
  private volatile Long leavingSinceMs;

  /** Call before the system is asked, and {@link #notStarted} if it refuses. */
  public void starting(Context context, Intent intent) {
    if (intent == null || !listen(context)) return;
    String target = intent.getComponent() == null ? intent.getPackage() : intent.getComponent().getPackageName();
    if (context.getPackageName().equals(target)) starting = new Intent(intent);
  }

  public void notStarted() {
    starting = null;
  }

  public void finishing(Activity activity) {
    if (!activity.isFinishing() && listen(activity)) leavingSinceMs = AppTime.nowMs();
  }

  private synchronized boolean listen(Context context) {
    Context application = listening ? null : context.getApplicationContext();
    if (application instanceof Application) {
      ((Application) application).registerActivityLifecycleCallbacks(this);
      listening = true;
    }
    return listening;
  }

  @Override
  public String busy(Look look) {
    Long since = leavingSinceMs;
    if (since != null && AppTime.nowMs() - since < LEAVING_MS) return "an activity is leaving the screen";
    Intent intent = starting;
    return intent == null ? null : patience.judge(intent, "an activity is starting");
  }

  @Override
  public void onActivityCreated(Activity activity, Bundle state) {}

  @Override
  public void onActivityStarted(Activity activity) {}

  @Override
  public void onActivityResumed(Activity activity) {
    starting = null;
    leavingSinceMs = null;
  }

  @Override
  public void onActivityPaused(Activity activity) {
    leavingSinceMs = AppTime.nowMs();
  }

  @Override
  public void onActivityStopped(Activity activity) {
    leavingSinceMs = null;
  }

  @Override
  public void onActivitySaveInstanceState(Activity activity, Bundle state) {}

  @Override
  public void onActivityDestroyed(Activity activity) {
    leavingSinceMs = null;
  }
}
