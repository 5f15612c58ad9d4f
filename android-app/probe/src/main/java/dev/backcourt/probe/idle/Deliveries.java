package dev.backcourt.probe.idle;

import dev.backcourt.probe.time.Alarms;
import dev.backcourt.probe.time.Delivery;
import dev.backcourt.probe.time.Jobs;
import java.util.List;

/** Alarms and jobs that are due. On real Android they come through another process, while the app has nothing to do. */
final class Deliveries implements Source {
  private final Patience patience = new Patience();

  @Override
  public String busy(Look look) {
    List<Delivery> deliveries = Alarms.deliveries();
    deliveries.addAll(Jobs.deliveries());
    String busy = null;
    // Each is judged, so that their waits run side by side.
    for (Delivery delivery : deliveries) {
      String awaited = patience.judge(delivery, delivery.awaited());
      if (busy == null) busy = awaited;
    }
    return busy;
  }
}
