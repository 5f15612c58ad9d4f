package dev.backcourt.testapp.platform;

import android.app.Activity;
import android.os.Bundle;
import android.view.View;
import android.widget.EditText;
import android.widget.LinearLayout;
import android.widget.ScrollView;
import android.widget.TextView;

/** Fields that are labelled in each of the usual ways, and the text of the extra `note`. */
public class FormActivity extends Activity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    EditText city = new EditText(this);
    city.setHint("City");
    TextView note = new TextView(this);
    note.setText(getIntent().getStringExtra("note"));
    View gap = new View(this);
    gap.setLayoutParams(new LinearLayout.LayoutParams(1, 3000));

    ScrollView page = new ScrollView(this);
    page.setFitsSystemWindows(true);
    page.addView(line(
        LinearLayout.VERTICAL,
        note,
        city,
        labelled(LinearLayout.VERTICAL, "Street"),
        labelled(LinearLayout.HORIZONTAL, "Number:"),
        gap,
        labelled(LinearLayout.HORIZONTAL, "Remarks")));
    setContentView(page);
  }

  private View labelled(int orientation, String words) {
    EditText field = new EditText(this);
    field.setId(View.generateViewId());
    field.setEms(8);
    TextView label = new TextView(this);
    label.setText(words);
    label.setLabelFor(field.getId());
    return line(orientation, label, field);
  }

  private View line(int orientation, View... views) {
    LinearLayout line = new LinearLayout(this);
    line.setOrientation(orientation);
    for (View view : views) line.addView(view);
    return line;
  }
}
