package dev.backcourt.testapp.platform;

import android.app.Activity;
import android.app.AlertDialog;
import android.content.ClipboardManager;
import android.os.Bundle;
import android.view.KeyEvent;
import android.view.View;
import android.view.inputmethod.EditorInfo;
import android.widget.Button;
import android.widget.EditText;
import android.widget.LinearLayout;
import android.widget.SeekBar;

/** Things to type into, press and touch. Each says what reached it. */
public class InputActivity extends Activity {
  private LinearLayout column;

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    column = new LinearLayout(this);
    column.setOrientation(LinearLayout.VERTICAL);
    column.setFitsSystemWindows(true);
    setContentView(column);

    EditText query = add("Query", new EditText(this));
    query.setSingleLine();
    query.setImeOptions(EditorInfo.IME_ACTION_SEARCH);
    query.setOnEditorActionListener((view, action, key) -> {
      Report.say((key == null ? "action " + action : "enter") + " on [" + view.getText() + "]");
      return true;
    });
    add("Notes", new EditText(this));
    add("Volume", new SeekBar(this));
    add("Ask", new Button(this)).setOnClickListener(view -> ask());
    column.addView(new TouchPad(this), new LinearLayout.LayoutParams(LinearLayout.LayoutParams.MATCH_PARENT, 0, 1));

    ClipboardManager clipboard = getSystemService(ClipboardManager.class);
    clipboard.addPrimaryClipChangedListener(() -> Report.say("clip " + clipboard.getPrimaryClip().getItemAt(0).getText()));
    Report.say("clip before the focus: " + clipboard.hasPrimaryClip());
  }

  private <T extends View> T add(String name, T view) {
    view.setContentDescription(name);
    column.addView(view);
    return view;
  }

  private void ask() {
    new AlertDialog.Builder(this)
        .setTitle("Book it?")
        .setMessage("Court 3 at nine")
        .setPositiveButton("Book", (dialog, which) -> Report.say("answer: book"))
        .setNegativeButton("Skip", (dialog, which) -> Report.say("answer: skip"))
        .setNeutralButton("Later", (dialog, which) -> Report.say("answer: later"))
        .show();
  }

  @Override
  public boolean onKeyDown(int code, KeyEvent event) {
    if (code != KeyEvent.KEYCODE_F1) return super.onKeyDown(code, event);
    Report.say("F1 shift=" + event.isShiftPressed() + " long=" + event.isLongPress());
    return true;
  }
}
