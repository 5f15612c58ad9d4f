package dev.backcourt.awkward;

import android.app.Activity;
import android.content.Intent;
import android.os.Bundle;
import java.util.TreeSet;

/** Not exported. It tells what it was started with. */
public final class InnerActivity extends Activity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    Intent intent = getIntent();
    Bundle extras = intent.getExtras() == null ? new Bundle() : intent.getExtras();
    ScreenActivity.note("inner " + intent.getData() + " " + new TreeSet<>(extras.keySet()) + " root=" + isTaskRoot());
  }
}
