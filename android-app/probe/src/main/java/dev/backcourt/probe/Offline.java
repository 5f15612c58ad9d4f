package dev.backcourt.probe;

import java.net.UnknownHostException;
import java.util.regex.Pattern;

/**
 * Whether the test has put the app offline. A client that goes through the mock looks up no name, and the mock stays within
 * reach, so by itself it would not fail as it does on a phone.
 */
public final class Offline {
  private static final Pattern NEEDS_NO_LOOKUP = Pattern.compile("(?i)localhost|[0-9.]+|.*:.*");

  private static volatile boolean on;

  private Offline() {}

  static void set(boolean offline) {
    on = offline;
  }

  /** Changes before Android tells the app. */
  public static boolean isOn() {
    return on;
  }

  public static boolean needsLookUp(String host) {
    return host != null && !host.isEmpty() && !NEEDS_NO_LOOKUP.matcher(host).matches();
  }

  /** Fails as Android's look-up of this host would. An address needs none, and fails when it is connected to. */
  public static void checkHost(String host) throws UnknownHostException {
    if (!on || !needsLookUp(host)) return;
    throw new UnknownHostException("Unable to resolve host \"" + host + "\": No address associated with hostname");
  }
}
