package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Probe;
import dev.backcourt.probe.Symbols;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The fields of one copy of OkHttp, as the weaver found them. */
final class Layout {
  private static final List<Layout> COPIES = load();
  private static final Map<Class<?>, Field[]> references = new ConcurrentHashMap<>();

  final Field stages;
  final Field index;
  final Field method;
  final Field url;
  final Field status;
  /** The names and values, in turn, of a {@code Headers}. */
  final Field headers;
  /** A call's request, as the app made it. */
  final Field original;

  final Field body;
  /** What a buffered source reads from. */
  final Field source;
  /** Null if it was not found. */
  final Field client;
  /** Likewise. */
  final Field cancelled;

  final String[] gives;

  private Field requestHeaders;
  private Field responseHeaders;

  private Layout(Symbols symbols) throws ReflectiveOperationException {
    stages = symbols.field("stages");
    index = symbols.field("index");
    method = symbols.field("method");
    url = symbols.field("url");
    status = symbols.field("status");
    headers = symbols.field("headers");
    original = symbols.field("original");
    client = symbols.field("client");
    cancelled = symbols.field("cancelled");
    body = symbols.field("body");
    source = symbols.field("source");
    gives = ("attempts cache queueing bodies" + (cancelled == null ? "" : " cancelling")).split(" ");
  }

  static Layout ofCall(Object call) {
    for (Layout copy : COPIES) if (copy.original.getDeclaringClass().isInstance(call)) return copy;
    throw new IllegalStateException(call.getClass() + " is no call of a hooked OkHttp");
  }

  /** Null for a chain of the app's own, which may wrap a real one. */
  static Layout ofChain(Object chain) {
    for (Layout copy : COPIES) if (copy.stages.getDeclaringClass().isInstance(chain)) return copy;
    return null;
  }

  String methodOf(Object request) throws IllegalAccessException {
    return (String) method.get(request);
  }

  String urlOf(Object request) throws IllegalAccessException {
    return url.get(request).toString();
  }

  /** The value of a request's or a response's header, or null. */
  String header(Object message, String name) throws IllegalAccessException {
    String[] pairs = (String[]) headers.get(headersOf(message));
    for (int i = pairs.length - 2; i >= 0; i -= 2) if (name.equalsIgnoreCase(pairs[i])) return pairs[i + 1];
    return null;
  }

  /** Each call asks several times, so the field that held them is remembered. */
  Object headersOf(Object message) throws IllegalAccessException {
    boolean isRequest = url.getDeclaringClass().isInstance(message);
    Field known = isRequest ? requestHeaders : responseHeaders;
    if (known == null) known = fieldHolding(headers, message);
    if (isRequest) requestHeaders = known;
    else responseHeaders = known;
    return known.get(message);
  }

  /**
   * The field of {@code owner} whose object has {@code inner} set, or null. It is known by its value, since a minifier
   * that merges classes leaves their fields no type.
   */
  static Field fieldHolding(Field inner, Object owner) throws IllegalAccessException {
    for (Field each : referencesOf(owner)) {
      Object value = each.get(owner);
      if (inner.getDeclaringClass().isInstance(value) && inner.get(value) != null) return each;
    }
    return null;
  }

  static Field[] referencesOf(Object owner) {
    Field[] known = references.get(owner.getClass());
    if (known != null) return known;
    List<Field> found = new ArrayList<>();
    for (Field field : owner.getClass().getDeclaredFields()) {
      if (Modifier.isStatic(field.getModifiers()) || field.getType().isPrimitive()) continue;
      field.setAccessible(true);
      found.add(field);
    }
    known = found.toArray(new Field[0]);
    references.put(owner.getClass(), known);
    return known;
  }

  private static List<Layout> load() {
    List<Layout> copies = new ArrayList<>();
    for (Symbols symbols : Symbols.of("okhttp")) {
      try {
        copies.add(new Layout(symbols));
      } catch (ReflectiveOperationException | LinkageError fault) {
        Probe.report(fault);
      }
    }
    return copies;
  }
}
