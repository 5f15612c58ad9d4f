package dev.backcourt.probe.idle;

import android.app.Activity;
import android.app.Application;
import android.content.Context;
import android.content.Intent;
import android.content.res.TypedArray;
import android.os.Bundle;
import dev.backcourt.probe.CountedTime;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.Map;
import java.util.WeakHashMap;

/** Activities on their way in or out. On real Android that passes through another process, while the app has nothing to do. */
public final class Lifecycle implements Source, Application.ActivityLifecycleCallbacks {
  public static final Lifecycle SOURCE = new Lifecycle();

  /** Under another app's dialog an activity stays paused, so what usually follows a pause may never come. */
  private static final int LEAVING_MS = 2000;

  private final Patience patience = new Patience();
  /** When each took its last step. Apps cancel requests in {@code onStop}, which comes well after the next one resumes. */
  private final Map<Activity, Long> leaving = new WeakHashMap<>();

  private WeakReference<Activity> front = new WeakReference<>(null);
  private boolean listening;
  private int changes;
  private volatile Intent starting;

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
    if (!activity.isFinishing() && !activity.isDestroyed() && listen(activity)) leaves(activity);
  }

  /** For an activity on screen, which may have resumed before anything listened. */
  synchronized void follow(Activity activity) {
    if (!listening && listen(activity)) front = new WeakReference<>(activity);
  }

  /** How many times an activity has paused or resumed. */
  synchronized int changes() {
    return changes;
  }

  private synchronized boolean listen(Context context) {
    Context application = listening ? null : context.getApplicationContext();
    if (application instanceof Application) {
      ((Application) application).registerActivityLifecycleCallbacks(this);
      listening = true;
    }
    return listening;
  }

  private synchronized void leaves(Activity activity) {
    if (front.get() == activity) front.clear();
    leaving.put(activity, CountedTime.nowMs());
  }

  @Override
  public synchronized String busy(Look look) {
    // The platform's own calls of finish are not woven.
    Activity shown = front.get();
    if (shown != null && shown.isFinishing()) leaves(shown);
    for (long since : leaving.values()) if (CountedTime.nowMs() - since < LEAVING_MS) return "an activity is leaving the screen";
    Intent intent = starting;
    return intent == null ? null : patience.judge(intent, "an activity is starting");
  }

  @Override
  public void onActivityCreated(Activity activity, Bundle state) {}

  @Override
  public void onActivityStarted(Activity activity) {}

  @Override
  public synchronized void onActivityResumed(Activity activity) {
    changed();
    starting = null;
    front = new WeakReference<>(activity);
    for (Iterator<Activity> each = leaving.keySet().iterator(); each.hasNext(); ) {
      Activity other = each.next();
      if (!other.isFinishing() && (other == activity || showsThoseBelow(activity))) each.remove();
    }
  }

  @Override
  public synchronized void onActivityPaused(Activity activity) {
    changed();
    leaves(activity);
  }

  @Override
  public synchronized void onActivityStopped(Activity activity) {
    if (activity.isFinishing()) leaves(activity);
    else leaving.remove(activity);
  }

  @Override
  public void onActivitySaveInstanceState(Activity activity, Bundle state) {}

  @Override
  public synchronized void onActivityDestroyed(Activity activity) {
    leaving.remove(activity);
  }

  private void changed() {
    changes++;
    Barrier.moved();
  }

  /** They then stay paused, and are not stopped. */
  private static boolean showsThoseBelow(Activity activity) {
    if (activity.getWindow() == null) return false;
    TypedArray style = activity.obtainStyledAttributes(new int[] {android.R.attr.windowIsFloating, android.R.attr.windowIsTranslucent});
    boolean shows = style.getBoolean(0, false) || style.getBoolean(1, false);
    style.recycle();
    return shows;
  }
}
