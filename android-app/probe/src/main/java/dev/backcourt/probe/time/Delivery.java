package dev.backcourt.probe.time;

/** Something that reaches the app through the system, which on real Android is another process. */
public interface Delivery {
  /** Says what is on its way, or returns null if nothing is. */
  String awaited();
}
