package dev.backcourt.probe.idle;

/** One place where the app may have work. Only the control line's thread asks. */
interface Source {
  /** Says what can move on without a held reply, a timer or the user, or returns null. */
  String busy(Look look) throws InterruptedException;
}
