package dev.backcourt.probe.idle;

import android.app.Activity;
import android.content.Context;
import android.content.ContextWrapper;
import android.os.Build;
import android.view.View;
import android.view.inspector.WindowInspector;
import java.util.ArrayList;
import java.util.List;

/** The process's windows, by public API alone. */
final class Windows {
  private Windows() {}

  /** The root view of each one that is on screen. Null before Android 10, which does not tell. */
  static List<View> shown() {
    if (Build.VERSION.SDK_INT < Build.VERSION_CODES.Q) return null;
    List<View> roots = new ArrayList<>();
    for (View root : WindowInspector.getGlobalWindowViews()) if (root.getWindowVisibility() == View.VISIBLE) roots.add(root);
    return roots;
  }

  /** Null for a dialog or a popup. */
  static Activity activityOf(View root) {
    View content = root.findViewById(android.R.id.content);
    Context context = content == null ? null : content.getContext();
    while (context instanceof ContextWrapper && !(context instanceof Activity)) context = ((ContextWrapper) context).getBaseContext();
    return context instanceof Activity && ((Activity) context).getWindow().peekDecorView() == root ? (Activity) context : null;
  }
}
