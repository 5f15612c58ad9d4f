package dev.backcourt.testapp.connections;

import android.app.Activity;
import android.os.Bundle;
import android.view.Gravity;
import android.widget.Button;
import android.widget.LinearLayout;

/** Runs the extra {@code steps} on the extra {@code url}, at launch and at each tap on Again. */
public final class MainActivity extends Activity {
  private Script latest;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    LinearLayout buttons = new LinearLayout(this);
    buttons.setGravity(Gravity.CENTER);
    buttons.addView(button("Again", this::start));
    buttons.addView(button("Disconnect", () -> latest.disconnect()));
    setContentView(buttons);
    start();
  }

  private void start() {
    latest = new Script(getIntent().getStringExtra("url"), getIntent().getStringExtra("steps"), getCacheDir());
    new Thread(latest).start();
  }

  private Button button(String label, Runnable action) {
    Button button = new Button(this);
    button.setText(label);
    button.setContentDescription(label);
    button.setOnClickListener(view -> action.run());
    return button;
  }
}
