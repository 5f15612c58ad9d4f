package dev.backcourt.probe.volley;

import dev.backcourt.probe.Fields;
import dev.backcourt.probe.Symbols;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** The fields and getters by which minified code gets from an object to one of its values. Reading.kt writes the text. */
final class Reading {
  private final List<AccessibleObject> steps = new ArrayList<>();

  private Reading() {}

  /** Null if there is no text. */
  static Reading parse(String text) throws ReflectiveOperationException {
    if (text == null) return null;
    Reading reading = new Reading();
    for (String step : text.split(",")) {
      String[] parts = step.split(" ");
      Class<?> owner = Symbols.load(parts[0]);
      reading.steps.add(parts[1].endsWith("()") ? getter(owner, parts[1], parts[2]) : Fields.resolved(owner, parts[1], parts[2]));
    }
    return reading;
  }

  Object from(Object start) throws ReflectiveOperationException {
    Object value = start;
    for (AccessibleObject step : steps) {
      if (value == null) return null;
      value = step instanceof Field ? ((Field) step).get(value) : ((Method) step).invoke(value);
    }
    return value;
  }

  /** R8 stores a number in the narrowest type that holds each value that it can have. */
  long numberFrom(Object start) throws ReflectiveOperationException {
    Object value = from(start);
    if (value instanceof Boolean) return (Boolean) value ? 1 : 0;
    return value instanceof Character ? (Character) value : ((Number) value).longValue();
  }

  /** As with a field, the type is part of the name. */
  private static Method getter(Class<?> owner, String name, String type) throws NoSuchMethodException {
    for (Method method : owner.getDeclaredMethods()) {
      boolean isNamed = name.equals(method.getName() + "()") && method.getReturnType().getName().equals(type);
      if (!isNamed || method.getParameterCount() > 0) continue;
      method.setAccessible(true);
      return method;
    }
    throw new NoSuchMethodException(owner.getName() + "." + name);
  }
}
