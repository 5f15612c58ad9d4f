package dev.backcourt.probe.urlconnection;

import android.net.http.HttpResponseCache;
import dev.backcourt.probe.Call;
import dev.backcourt.probe.Event;
import java.net.HttpURLConnection;
import java.net.ResponseCache;
import java.util.List;

/**
 * What the cache decides for one call. The platform says so only in its reply, which may be held or never come. So the call
 * is first told as if it went to the network, and what the reply shows to be untrue is withdrawn.
 */
final class CacheLookUp {
  static final String CACHE_CONTROL = "Cache-Control";
  static final int NOT_SENT = -1;

  /** {@code NETWORK 200}, {@code CONDITIONAL_CACHE 304}, {@code CACHE 200} or {@code NONE}, for the last of any redirects. */
  private static final String SOURCE = "X-Android-Response-Source";

  private static final String[] DECISION = {"cache"};
  private static final String[] DECISION_AND_ATTEMPT = {"cache", "attempt"};

  private final ResponseCache cache;
  private String expected;
  private String authorization;
  private int fetchesBefore;
  private boolean foundEntry;

  /** @param cache null if the call uses none */
  CacheLookUp(ResponseCache cache) {
    this.cache = cache;
  }

  /** An app's own kind of cache is not looked into, and its entries do not age with a clock step. */
  boolean isUnderstood() {
    return cache == null || cache instanceof HttpResponseCache;
  }

  void begin(Call call, HttpURLConnection connection) {
    if (!(cache instanceof HttpResponseCache)) return;
    authorization = connection.getRequestProperty("Authorization");
    fetchesBefore = fetches();
    CacheEntry entry = CacheEntry.find(cache, connection);
    foundEntry = entry != null;
    expected = foundEntry && entry.canBeRevalidatedFor(connection) ? "expired" : "miss";
    if (foundEntry) entry.applyClockSteps(connection);
    call.lookedUp(expected, authorization).emit();
  }

  /** Returns the status that the network gave, or {@link #NOT_SENT}. */
  int end(Call call, HttpURLConnection connection, int status) {
    String source = String.valueOf(connection.getHeaderField(SOURCE));
    String url = connection.getURL().toString();
    boolean wasRedirected = !url.equals(call.url);
    boolean isLocal = source.equals("NONE") || source.startsWith("CACHE");
    // A redirect from the network may lead to a stored reply.
    boolean wasSent = !isLocal || (wasRedirected && (!(cache instanceof HttpResponseCache) || fetches() != fetchesBefore));
    String result = resultOf(source, connection);
    if (isLocal || (expected != null && !result.equals(expected))) {
      Event event = call.lookedUp(result, authorization).put("url", wasRedirected ? url : null);
      event.put("withdraws", wasSent ? DECISION : DECISION_AND_ATTEMPT).emit();
    }
    if (source.startsWith("CACHE") && expected != null && (wasRedirected || !foundEntry)) CacheEntry.checkUnaged(connection);
    if (!wasSent) return NOT_SENT;
    return source.startsWith("CONDITIONAL_CACHE") ? Integer.parseInt(source.substring(source.indexOf(' ') + 1)) : status;
  }

  private static String resultOf(String source, HttpURLConnection connection) {
    if (source.equals("NONE")) return "unsatisfiable";
    if (source.startsWith("CONDITIONAL_CACHE")) return "expired";
    if (!source.startsWith("CACHE")) return "miss";
    List<String> warnings = connection.getHeaderFields().get("Warning");
    return String.valueOf(warnings).contains("110 HttpURLConnection") ? "stale" : "hit";
  }

  private int fetches() {
    return ((HttpResponseCache) cache).getNetworkCount();
  }
}
