package dev.backcourt.testapp.platform;

import android.Manifest;
import android.app.Activity;
import android.app.AlertDialog;
import android.content.Intent;
import android.os.Bundle;
import android.view.Menu;
import android.view.MenuItem;
import android.view.View;
import android.widget.Button;
import android.widget.EditText;
import android.widget.LinearLayout;
import android.widget.ScrollView;
import android.widget.Toast;
import java.util.Arrays;

/** Buttons for what needs a screen. The extra `do` names one of the {@link Actions}, for what does not. */
public class MainActivity extends Activity {
  private static int instancesInProcess;
  private LinearLayout column;
  private int taps;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    taps = state == null ? 0 : state.getInt("taps");
    Report.say("main created: instance " + ++instancesInProcess + ", " + taps + " taps");
    column = new LinearLayout(this);
    column.setOrientation(LinearLayout.VERTICAL);
    ScrollView page = new ScrollView(this);
    page.setFitsSystemWindows(true);
    page.addView(column);
    setContentView(page);

    EditText field = new EditText(this);
    field.setId(android.R.id.edit);
    field.setHint("Name");
    field.setSingleLine();
    field.setOnEditorActionListener((view, action, key) -> {
      Report.say("entered " + view.getText());
      return true;
    });
    column.addView(field);
    button("Count", view -> taps++);
    button("Pick", view -> startActivityForResult(new Intent(this, PickerActivity.class), 7));
    button("Toast", view -> Toast.makeText(this, "Saved <all> & \"more\"", Toast.LENGTH_SHORT).show());
    button("Camera", view -> requestPermissions(new String[] {Manifest.permission.CAMERA}, 8));
    button("Delete", view -> new AlertDialog.Builder(this)
        .setMessage("Are you sure?")
        .setPositiveButton("Yes", (dialog, which) -> Report.say("confirmed"))
        .setOnCancelListener(dialog -> Report.say("cancelled"))
        .show());
    if (state == null) Actions.run(this, getIntent());
  }

  private void button(String name, View.OnClickListener onClick) {
    Button button = new Button(this);
    button.setText(name);
    button.setContentDescription(name);
    button.setOnClickListener(onClick);
    column.addView(button);
  }

  @Override
  protected void onNewIntent(Intent intent) {
    Actions.run(this, intent);
  }

  @Override
  protected void onPause() {
    super.onPause();
    Report.say("main paused");
  }

  @Override
  protected void onStop() {
    super.onStop();
    Report.say("main stopped");
  }

  @Override
  protected void onSaveInstanceState(Bundle state) {
    super.onSaveInstanceState(state);
    state.putInt("taps", taps);
  }

  @Override
  protected void onActivityResult(int request, int result, Intent data) {
    Report.say("result " + request + ": " + (result == RESULT_OK ? data.getStringExtra("row") : "none"));
  }

  @Override
  public void onRequestPermissionsResult(int request, String[] permissions, int[] results) {
    Report.say("permission " + Arrays.toString(results) + ", now " + checkSelfPermission(permissions[0]));
  }

  @Override
  public boolean onCreateOptionsMenu(Menu menu) {
    menu.add("Settings");
    return true;
  }

  @Override
  public boolean onOptionsItemSelected(MenuItem item) {
    Report.say("chose " + item.getTitle());
    return true;
  }
}
