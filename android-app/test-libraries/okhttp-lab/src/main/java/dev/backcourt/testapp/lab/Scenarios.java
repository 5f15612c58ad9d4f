package dev.backcourt.testapp.lab;

/** Whole pieces of an app's behaviour, such as a planted bug, that an order names. Each lives in a class of its own. */
final class Scenarios {
  private Scenarios() {}

  static void play(Lab lab, Order order) {
    switch (order.scenario) {
      case "round-trips" -> RoundTrips.time(lab, order);
      case "refresh-on-shared-dispatcher" -> TokenRefresh.onSharedDispatcher(lab, order);
      case "refresh-on-own-dispatcher" -> TokenRefresh.onOwnDispatcher(lab, order);
      case "new-client-per-call" -> ClientPerCall.fromScratch(lab, order);
      case "new-builder-per-call" -> ClientPerCall.fromNewBuilder(lab, order);
      default -> throw new IllegalArgumentException("The lab has no scenario " + order.scenario + ".");
    }
  }
}
