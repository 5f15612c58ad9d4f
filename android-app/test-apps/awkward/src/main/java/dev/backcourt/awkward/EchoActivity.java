package dev.backcourt.awkward;

import android.Manifest;
import android.app.Activity;
import android.content.pm.PackageManager;
import android.os.Bundle;
import android.util.Log;
import android.widget.TextView;
import java.util.TreeSet;
import org.json.JSONArray;

/** Shows its extras and whether it may use the camera, as JSON, and logs as many lines as the extra "lines" asks for. */
public final class EchoActivity extends Activity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    JSONArray shown = new JSONArray();
    shown.put(checkSelfPermission(Manifest.permission.CAMERA) == PackageManager.PERMISSION_GRANTED);
    Bundle extras = getIntent().getExtras() == null ? new Bundle() : getIntent().getExtras();
    for (String key : new TreeSet<>(extras.keySet())) {
      if (!key.equals("lines")) shown.put(key).put(extras.getString(key));
    }
    for (int line = 1; line <= extras.getInt("lines"); line++) Log.i("Echo", line + " " + extras.getString("text"));

    TextView view = new TextView(this);
    view.setContentDescription("Echo");
    view.setText(shown.toString());
    setContentView(view);
  }
}
