package dev.backcourt.probe.volley;

import dev.backcourt.probe.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the weaver found of one minified Volley. A reading is null where the minifier left nothing to read. */
final class Copy {
  private static List<Copy> all;

  final Class<?> requestType;
  final Class<?> responseType;
  final Class<?> entryType;
  final Class<?> poolType;

  // From a request.
  final Reading owner;
  final Reading url;
  final Reading description;
  final Reading method;
  final Reading postBody;
  final Reading body;
  final Reading cacheKey;
  final Reading priority;
  final Reading timeoutMs;
  // From a stack's reply.
  final Reading status;
  // From a Response.
  final Reading error;
  final Reading result;
  final Reading entry;
  // From a cache entry.
  final Reading ttl;
  final Reading softTtl;
  // From the task that delivers a Response.
  final Reading recipient;
  // From a pool.
  final Reading pooled;
  final Reading limit;

  /** Set where every request has the same one, which then has no field. */
  final String onlyMethod;
  /** Likewise, where every pool has the same. */
  final String onlyLimit;

  final boolean showsCache;
  final boolean showsCancelling;
  /** Before Volley 1.1, a 4xx is a ServerError. */
  final boolean hasClientError;

  private Copy(Symbols symbols) throws ReflectiveOperationException {
    requestType = symbols.type("request");
    responseType = symbols.type("response");
    entryType = symbols.type("cacheEntry");
    poolType = symbols.type("pool");
    owner = Reading.parse(symbols.text("owner"));
    url = Reading.parse(symbols.text("url"));
    description = Reading.parse(symbols.text("description"));
    method = Reading.parse(symbols.text("method"));
    postBody = Reading.parse(symbols.text("postBody"));
    body = Reading.parse(symbols.text("body"));
    cacheKey = Reading.parse(symbols.text("cacheKey"));
    priority = Reading.parse(symbols.text("priority"));
    timeoutMs = Reading.parse(symbols.text("timeoutMs"));
    status = Reading.parse(symbols.text("status"));
    error = Reading.parse(symbols.text("error"));
    result = Reading.parse(symbols.text("result"));
    entry = Reading.parse(symbols.text("entry"));
    ttl = Reading.parse(symbols.text("ttl"));
    softTtl = Reading.parse(symbols.text("softTtl"));
    recipient = Reading.parse(symbols.text("recipient"));
    pooled = Reading.parse(symbols.text("pooled"));
    limit = Reading.parse(symbols.text("limit"));
    onlyLimit = symbols.text("onlyLimit");
    onlyMethod = symbols.text("onlyMethod");
    showsCache = ttl != null && (cacheKey != null || symbols.has("hasOneCacheKey"));
    showsCancelling = symbols.has("showsCancelling");
    hasClientError = symbols.has("hasClientError");
  }

  /** The copy that a request, a response, a cache entry or a pool belongs to. */
  static Copy of(Object part) throws ReflectiveOperationException {
    for (Copy copy : all()) {
      for (Class<?> type : Arrays.asList(copy.requestType, copy.responseType, copy.entryType, copy.poolType)) {
        if (type != null && type.isInstance(part)) return copy;
      }
    }
    throw new ClassNotFoundException("No Volley that the weaver found has " + part.getClass());
  }

  private static synchronized List<Copy> all() throws ReflectiveOperationException {
    if (all != null) return all;
    List<Copy> copies = new ArrayList<>();
    for (Symbols symbols : Symbols.of("volley")) if (symbols.has("request")) copies.add(new Copy(symbols));
    all = copies;
    return all;
  }
}
