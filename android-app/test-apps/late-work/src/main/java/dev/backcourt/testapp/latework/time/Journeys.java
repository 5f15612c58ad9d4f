package dev.backcourt.testapp.latework.time;

import android.app.Activity;

/** A journey for each kind of timer and client. A name is a family and a way, such as {@code handler/debounce}. */
public final class Journeys {
  private Journeys() {}

  /**
   * @param names of journeys that start together, with commas between them
   * @param url what the clients ask for. A {@code *} in it stands for the journey's name.
   */
  public static void start(String names, Activity activity, long unitMs, String url) {
    for (String name : names.split(",")) start(new Journey(name, activity, unitMs, url.replace("*", name)));
  }

  private static void start(Journey journey) {
    String[] parts = journey.name.split("/");
    String way = parts[parts.length - 1];
    switch (parts[0]) {
      case "handler" -> Handlers.start(journey, way);
      case "view" -> Views.start(journey, way);
      case "count-down" -> CountDowns.start(journey, way);
      case "sleep" -> Sleeps.start(journey, way);
      case "wait" -> Waits.start(journey, way);
      case "timer" -> Timers.start(journey, way);
      case "executor" -> ScheduledExecutors.start(journey, parts[1], way);
      case "coroutine" -> Coroutines.start(journey, parts[1], way);
      case "rx2" -> Rx2.start(journey, way);
      case "rx3" -> Rx3.start(journey, way);
      case "clock" -> Clocks.start(journey, way);
      case "endless" -> EndlessTimers.start(journey, way);
      case "volley" -> VolleyCalls.start(journey, way);
      case "okhttp" -> OkHttpCalls.start(journey, way);
      case "urlconnection" -> Connections.start(journey, way);
      default -> throw journey.unknown();
    }
  }
}
