package dev.backcourt.testapp.platform;

import android.content.Context;
import android.view.GestureDetector;
import android.view.MotionEvent;
import android.view.ScaleGestureDetector;
import android.view.View;

/** Says what Android's own detectors make of each touch. */
final class TouchPad extends View {
  private final GestureDetector taps;
  private final ScaleGestureDetector pinches;
  private float scale;
  private int mostFingers;

  TouchPad(Context context) {
    super(context);
    setContentDescription("Pad");
    taps = new GestureDetector(context, new GestureDetector.SimpleOnGestureListener() {
      @Override
      public boolean onSingleTapUp(MotionEvent event) {
        Report.say("pad: tap");
        return true;
      }

      @Override
      public boolean onDoubleTap(MotionEvent event) {
        Report.say("pad: double tap");
        return true;
      }

      @Override
      public void onLongPress(MotionEvent event) {
        Report.say("pad: long press");
      }

      @Override
      public boolean onFling(MotionEvent from, MotionEvent to, float speedX, float speedY) {
        Report.say("pad: fling at " + Math.round(speedX / 1000) + "k, " + Math.round(speedY / 1000) + "k");
        return true;
      }
    });
    pinches = new ScaleGestureDetector(context, new ScaleGestureDetector.SimpleOnScaleGestureListener() {
      @Override
      public boolean onScale(ScaleGestureDetector detector) {
        scale *= detector.getScaleFactor();
        return true;
      }
    });
  }

  @Override
  public boolean onTouchEvent(MotionEvent event) {
    if (event.getActionMasked() == MotionEvent.ACTION_DOWN) {
      scale = 1;
      mostFingers = 0;
    }
    mostFingers = Math.max(mostFingers, event.getPointerCount());
    taps.onTouchEvent(event);
    pinches.onTouchEvent(event);
    if (event.getActionMasked() != MotionEvent.ACTION_UP) return true;
    if (mostFingers > 1) Report.say("pad: " + mostFingers + " fingers, " + (scale > 1.2 ? "larger" : scale < 0.8 ? "smaller" : "same"));
    else Report.say("pad: lifted at " + Math.round(event.getRawX()) + ", " + Math.round(event.getRawY()));
    return true;
  }
}
