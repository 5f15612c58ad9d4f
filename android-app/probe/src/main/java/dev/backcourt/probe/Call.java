package dev.backcourt.probe;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** One call of any client, from the moment the app asks for it until it ends. The barrier's thread reads its fields. */
public class Call {
  /** Names an attempt to the server, which journals it and hides it from matching. */
  public static final String TAG_HEADER = "X-Backcourt-Attempt";

  private static final ThreadLocal<Call> dispatched = new ThreadLocal<>();
  private static final AtomicInteger lastId = new AtomicInteger();
  private static final ThreadLocal<Call> current = new ThreadLocal<>();
  /** The thread of each attempt in progress, by its tag. */
  private static final Map<String, Thread> openTags = new ConcurrentHashMap<>();

  public final int id = lastId.incrementAndGet();
  public final String method;
  public final String url;
  public volatile int attempts;
  /** The tag of the attempt in progress, or null between attempts. */
  public volatile String attemptTag;

  public volatile Thread attemptThread;
  /** The attempt within which this one was made, as a token refresh may be. */
  private Call outer;

  public Call(String method, String url) {
    this.method = method;
    this.url = url;
  }

  /** The call whose attempt this thread is making, or null. */
  public static Call current() {
    return current.get();
  }

  /**
   * Whether a request only carries another client's attempt, as when Volley runs on OkHttp. Its adapter then says
   * nothing, so the call counts once. The URL tells where a stack has dropped the tag.
   */
  public static boolean isCarried(String url, String tag) {
    Call outer = current.get() == null ? dispatched.get() : current.get();
    return tag != null || (outer != null && place(outer.url).equals(place(url)));
  }

  /** Whether the app waits for a reply that the test holds. The harness lists one with no tag as an empty tag. */
  public static boolean isAnyHeld(Set<String> held) {
    return held.contains("") || !Collections.disjoint(openTags.keySet(), held);
  }

  /** Whether an adapter answers for what the thread is doing. */
  public static boolean isAttempting(Thread thread) {
    return openTags.containsValue(thread);
  }

  /** Clients differ in how they encode a query, and in whether an empty path gets a slash. */
  private static String place(String url) {
    return url.replaceFirst("/?([?#].*)?$", "");
  }

  /**
   * The first event of every call.
   *
   * @param gives the kinds of evidence that the adapter has for it, from {@code Detail} in harness/trace/clients.ts
   */
  public Event added(String client, String[] gives) {
    Probe.start();
    return event("request").put("client", client).put("gives", gives).put("method", method).put("url", url);
  }

  public Event event(String type) {
    return new Event(type).put("request", id);
  }

  /** This thread works for the call until it takes another. An app's own {@code Network} fetches on it, with no attempt. */
  public Event dispatchedToOwnThread() {
    dispatched.set(this);
    return event("dispatch");
  }

  /** Starts the next attempt on this thread, and returns its event for the adapter to fill in and emit. */
  public Event beginAttempt() {
    endAttempt();
    attempts++;
    resumeAttempt();
    return event("attempt").put("attempt", attempts);
  }

  /** For a client whose attempt takes several of the app's calls, on any thread. Each is ended like an attempt. */
  public void resumeAttempt() {
    attemptThread = Thread.currentThread();
    attemptTag = tagOf(attempts);
    openTags.put(attemptTag, attemptThread);
    outer = current.get();
    current.set(this);
  }

  public void endAttempt() {
    String tag = attemptTag;
    if (tag != null) openTags.remove(tag);
    attemptTag = null;
    if (current.get() == this) current.set(outer);
  }

  public String tagOf(int attempt) {
    return EventLog.SHARED.run() + "." + id + "." + attempt;
  }

  /** @param authorization the look-up's header, or null. It is a secret, so only its checksum is told. */
  public Event lookedUp(String result, String authorization) {
    byte[] secret = authorization == null ? null : authorization.getBytes(StandardCharsets.UTF_8);
    return event("cache").put("result", result).putChecksum("authorizationCrc", secret);
  }

  public Event answered(int status) {
    return event("response").put("attempt", attempts).put("status", status);
  }

  public Event failed(Throwable error) {
    return event("failure").put("attempt", attempts).put("error", error.toString());
  }

  public Event parsed(int status) {
    return event("parse").put("main", Threads.isOnMain()).put("status", status);
  }

  public Event delivered() {
    return event("deliver").put("main", Threads.isOnMain());
  }

  public Event finished(boolean wasCancelled) {
    return event("finish").put("cancelled", wasCancelled);
  }
}
