package dev.backcourt.testapp.lab;

import android.app.Activity;
import android.os.Bundle;
import android.text.InputType;
import android.util.Log;
import android.widget.Button;
import android.widget.EditText;
import android.widget.LinearLayout;
import android.widget.TextView;

/**
 * The launch's extras set up the client, as {@link Clients} tells. An {@link Order} is typed in and sent, or comes in
 * the extra {@code order}. What the app gets is logged under the tag backcourt, and the latest line is shown.
 */
public final class LabActivity extends Activity {
  private LinearLayout screen;
  private TextView output;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    Bundle extras = getIntent().getExtras() == null ? Bundle.EMPTY : getIntent().getExtras();
    Lab lab = new Lab(getApplicationContext(), extras, this::report);

    screen = new LinearLayout(this);
    screen.setOrientation(LinearLayout.VERTICAL);
    screen.setFitsSystemWindows(true);
    EditText order = new EditText(this);
    order.setContentDescription("Order");
    order.setInputType(InputType.TYPE_CLASS_TEXT | InputType.TYPE_TEXT_FLAG_NO_SUGGESTIONS);
    screen.addView(order);
    addButton("Send", () -> lab.carryOut(Order.parse(order.getText().toString())));
    addButton("Cancel waiting", lab::cancelWaiting);
    addButton("Cancel all", lab::cancelAll);
    output = new TextView(this);
    output.setContentDescription("Output");
    screen.addView(output);
    setContentView(screen);

    if (state == null && extras.containsKey("order")) lab.carryOut(Order.parse(extras.getString("order")));
  }

  private void addButton(String label, Runnable action) {
    Button button = new Button(this);
    button.setText(label);
    button.setContentDescription(label);
    button.setOnClickListener(view -> action.run());
    screen.addView(button);
  }

  private void report(String line) {
    Log.i("backcourt", line);
    runOnUiThread(() -> output.setText(line));
  }
}
