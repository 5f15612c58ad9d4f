package dev.backcourt.probe.hooks;

import android.app.Activity;
import android.content.Context;
import android.content.Intent;
import android.os.Bundle;
import dev.backcourt.probe.idle.Lifecycle;
import dev.backcourt.probe.weave.SwapsCall;

/** Lets the barrier see an activity that the app has asked the system to start or finish. */
public final class ActivityHooks {
  private ActivityHooks() {}

  @SwapsCall
  public static void startActivity(Context context, Intent intent) {
    Lifecycle.SOURCE.starting(context, intent);
    try {
      context.startActivity(intent);
    } catch (RuntimeException refusal) {
      throw notStarted(refusal);
    }
  }

  @SwapsCall
  public static void startActivity(Context context, Intent intent, Bundle options) {
    Lifecycle.SOURCE.starting(context, intent);
    try {
      context.startActivity(intent, options);
    } catch (RuntimeException refusal) {
      throw notStarted(refusal);
    }
  }

  @SwapsCall
  public static void startActivityForResult(Activity activity, Intent intent, int code) {
    Lifecycle.SOURCE.starting(activity, intent);
    try {
      activity.startActivityForResult(intent, code);
    } catch (RuntimeException refusal) {
      throw notStarted(refusal);
    }
  }

  @SwapsCall
  public static void startActivityForResult(Activity activity, Intent intent, int code, Bundle options) {
    Lifecycle.SOURCE.starting(activity, intent);
    try {
      activity.startActivityForResult(intent, code, options);
    } catch (RuntimeException refusal) {
      throw notStarted(refusal);
    }
  }

  @SwapsCall
  public static void finish(Activity activity) {
    Lifecycle.SOURCE.finishing(activity);
    activity.finish();
  }

  private static RuntimeException notStarted(RuntimeException refusal) {
    Lifecycle.SOURCE.notStarted();
    return refusal;
  }
}
