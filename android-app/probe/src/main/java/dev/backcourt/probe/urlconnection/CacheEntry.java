package dev.backcourt.probe.urlconnection;

import android.text.TextUtils;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.WallClock;
import java.io.IOException;
import java.io.InputStream;
import java.net.CacheResponse;
import java.net.CookieHandler;
import java.net.HttpURLConnection;
import java.net.ResponseCache;
import java.net.URI;
import java.net.URISyntaxException;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The headers of a reply in {@code HttpResponseCache}. That cache reads the device's own clock, which no step moves. But it
 * adds a request's {@code min-fresh} to an entry's age, so the steps are passed to it in that directive.
 */
final class CacheEntry {
  /** server/wire/incoming.ts takes this and its number off the header again. */
  private static final String STEPS = "backcourt-steps, min-fresh=";

  private static final Pattern OWN_MIN_FRESH = Pattern.compile("(?i)min-fresh=\"?(\\d{1,9})");
  private static final Pattern MAX_AGE = Pattern.compile("(?i)max-age=(\\d{1,9})");
  private static final String RECEIVED_AT = "X-Android-Received-Millis";

  private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private CacheEntry(Map<String, List<String>> fields) {
    for (Map.Entry<String, List<String>> field : fields.entrySet()) {
      if (field.getKey() != null) headers.put(field.getKey(), field.getValue());
    }
  }

  /** Null if there is none. Asking does not change the cache's counts. */
  static CacheEntry find(ResponseCache cache, HttpURLConnection connection) {
    try {
      URI uri = uriOf(connection);
      CacheResponse stored = cache.get(uri, "GET", headersToSend(uri, connection));
      if (stored == null) return null;
      InputStream body = stored.getBody();
      if (body != null) body.close();
      return new CacheEntry(stored.getHeaders());
    } catch (IOException | URISyntaxException | IllegalArgumentException | IllegalStateException unreadable) {
      // The platform is about to meet the same bad URL or closed cache, and tells the app in its own way.
      return null;
    }
  }

  /** For a hit on an entry that was not found beforehand. If a step may have expired it, the app has seen a wrong reply. */
  static void checkUnaged(HttpURLConnection connection) {
    CacheEntry entry = new CacheEntry(connection.getHeaderFields());
    if (entry.steppedSeconds() <= 0 || entry.isWithinMaxAge()) return;
    String problem = "HttpResponseCache answered " + connection.getURL() + " with an entry that a clock step could not age";
    Probe.report(new UnsupportedOperationException(problem + ", as behind a redirect. Let the entry expire by its headers."));
  }

  boolean canBeRevalidatedFor(HttpURLConnection connection) {
    boolean asksItself = connection.getRequestProperty("If-None-Match") != null || connection.getRequestProperty("If-Modified-Since") != null;
    String directives = connection.getRequestProperty(CacheLookUp.CACHE_CONTROL) + " " + connection.getRequestProperty("Pragma");
    if (asksItself || directives.contains("no-cache") || directives.contains("no-store")) return false;
    return headers.containsKey("ETag") || headers.containsKey("Last-Modified") || headers.containsKey("Date");
  }

  void applyClockSteps(HttpURLConnection connection) {
    long seconds = steppedSeconds();
    if (seconds <= 0) return;
    List<String> lines = connection.getRequestProperties().get(CacheLookUp.CACHE_CONTROL);
    String own = lines == null ? "" : TextUtils.join(", ", lines) + ", ";
    Matcher minFresh = OWN_MIN_FRESH.matcher(own);
    if (minFresh.find()) seconds += Long.parseLong(minFresh.group(1));
    connection.setRequestProperty(CacheLookUp.CACHE_CONTROL, own + STEPS + seconds);
  }

  private boolean isWithinMaxAge() {
    Matcher maxAge = MAX_AGE.matcher(String.valueOf(headers.get(CacheLookUp.CACHE_CONTROL)));
    if (!maxAge.find() || headers.containsKey("Age")) return false;
    return WallClock.nowMs() - dateMs() < Long.parseLong(maxAge.group(1)) * 1000;
  }

  /** How far the clock has been stepped since the reply came. For one from an earlier process, its Date has to tell. */
  private long steppedSeconds() {
    String received = header(RECEIVED_AT);
    if (received == null) return 0;
    long receivedAtMs = Long.parseLong(received);
    Long offsetThenMs = WallClock.offsetAt(receivedAtMs);
    if (offsetThenMs == null) offsetThenMs = Math.max(0, dateMs() - receivedAtMs);
    return Math.round((WallClock.offsetMs() - offsetThenMs) / 1000.0);
  }

  /** 0 if there is none. A Date drops its fraction of a second, so half of one is put back. */
  private long dateMs() {
    SimpleDateFormat format = new SimpleDateFormat("EEE, dd MMM yyyy HH:mm:ss zzz", Locale.US);
    Date date = format.parse(String.valueOf(header("Date")), new ParsePosition(0));
    return date == null ? 0 : date.getTime() + 500;
  }

  private String header(String name) {
    List<String> values = headers.get(name);
    return values == null ? null : values.get(values.size() - 1);
  }

  private static URI uriOf(HttpURLConnection connection) throws URISyntaxException {
    return new URI(connection.getURL().toString().replace(" ", "%20"));
  }

  /** With those that the platform adds, since an entry may vary by them. */
  private static Map<String, List<String>> headersToSend(URI uri, HttpURLConnection connection) throws IOException {
    Map<String, List<String>> sent = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    sent.put("Accept-Encoding", Collections.singletonList("gzip"));
    sent.put("Host", Collections.singletonList(uri.getRawAuthority()));
    sent.put("User-Agent", Collections.singletonList(System.getProperty("http.agent", "")));
    sent.putAll(connection.getRequestProperties());
    CookieHandler jar = CookieHandler.getDefault();
    List<String> cookies = jar == null ? null : jar.get(uri, sent).get("Cookie");
    if (cookies != null && !cookies.isEmpty()) sent.put("Cookie", Collections.singletonList(TextUtils.join("; ", cookies)));
    return sent;
  }
}
