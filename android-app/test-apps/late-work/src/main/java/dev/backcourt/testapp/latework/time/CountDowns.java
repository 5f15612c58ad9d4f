package dev.backcourt.testapp.latework.time;

import android.os.CountDownTimer;

/** The platform's CountDownTimer, whose clock and handler are outside the APK. */
final class CountDowns {
  private CountDowns() {}

  static void start(Journey journey, String way) {
    CountDownTimer timer = new CountDownTimer(journey.ms(5), journey.ms(2)) {
      @Override
      public void onTick(long leftMs) {
        // A tick may be late, or a millisecond early.
        journey.mark("left " + (leftMs + journey.ms(9) / 10) / journey.ms(1));
      }

      @Override
      public void onFinish() {
        journey.mark("finished");
      }
    };
    switch (way) {
      case "ticks" -> timer.start();
      case "cancelled" -> {
        timer.start();
        journey.after(3, timer::cancel);
        journey.after(6, () -> journey.mark("over"));
      }
      case "started-later" -> journey.after(1, timer::start);
      default -> throw journey.unknown();
    }
  }
}
