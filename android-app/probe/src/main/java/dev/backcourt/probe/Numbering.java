package dev.backcourt.probe;

import java.util.Map;
import java.util.WeakHashMap;

/** Gives each object a number from 1 without keeping it alive. */
public final class Numbering {
  private final Map<Object, Integer> numbers = new WeakHashMap<>();
  private int last;

  public synchronized boolean has(Object item) {
    return numbers.containsKey(item);
  }

  public synchronized int of(Object item) {
    if (!has(item)) numbers.put(item, ++last);
    return numbers.get(item);
  }
}
