package dev.backcourt.probe;

import android.app.Activity;
import android.content.Intent;
import android.os.Bundle;
import dev.backcourt.probe.hooks.ActivityHooks;

/**
 * Passes its intent on to an activity that Android does not let the shell start. The weaver declares it with a permission
 * that the shell has and an ordinary app cannot get.
 */
public final class Starter extends Activity {
  /** The class to start. Empty for whichever of the app's activities takes the intent. */
  private static final String TARGET = "dev.backcourt.activity";

  public Starter() {
    Probe.start();
  }

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    Intent intent = new Intent(getIntent());
    String target = intent.getStringExtra(TARGET);
    intent.removeExtra(TARGET);
    if (target == null || target.isEmpty()) intent.setComponent(null).setPackage(getPackageName());
    else intent.setClassName(this, target.startsWith(".") ? getPackageName() + target : target);
    // The activity then begins its task, as it would if the shell had started it.
    ActivityHooks.startActivity(this, intent.setFlags(Intent.FLAG_ACTIVITY_NEW_TASK | Intent.FLAG_ACTIVITY_CLEAR_TASK));
    finish();
  }
}
