package dev.backcourt.testapp.latework.time;

import android.view.View;
import android.view.ViewGroup;
import android.widget.TextView;

/** Posts to a view. One that is not attached keeps them, and starts their delays when it is. */
final class Views {
  private Views() {}

  static void start(Journey journey, String way) {
    TextView view = new TextView(journey.activity);
    Runnable removed = () -> journey.mark("removed");
    switch (way) {
      case "attached" -> onceAttached(journey, view, () -> view.postDelayed(() -> journey.mark("ran"), journey.ms(1)));
      case "attached-removed" -> onceAttached(journey, view, () -> {
        view.postDelayed(() -> view.removeCallbacks(removed), journey.ms(1));
        view.postDelayed(removed, journey.ms(2));
        view.postDelayed(() -> journey.mark("kept"), journey.ms(3));
      });
      case "attached-soon" -> {
        view.postDelayed(() -> journey.mark("ran"), journey.ms(1));
        attach(journey, view);
      }
      case "attached-later" -> {
        view.postDelayed(() -> journey.mark("ran"), journey.ms(1));
        journey.after(2, () -> attach(journey, view));
      }
      case "unattached-removed" -> {
        view.postDelayed(removed, journey.ms(1));
        view.postDelayed(() -> journey.mark("kept"), journey.ms(2));
        view.removeCallbacks(removed);
        attach(journey, view);
      }
      default -> throw journey.unknown();
    }
  }

  private static void onceAttached(Journey journey, View view, Runnable action) {
    view.post(action);
    attach(journey, view);
  }

  private static void attach(Journey journey, View view) {
    journey.activity.addContentView(view, new ViewGroup.LayoutParams(1, 1));
  }
}
