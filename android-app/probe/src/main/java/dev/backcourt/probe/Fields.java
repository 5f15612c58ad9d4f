package dev.backcourt.probe;

import java.lang.reflect.Field;

/** Reads private fields of Volley, which is the app's own code and so not subject to Android's hidden-API rules. */
public final class Fields {
  private Fields() {}

  /** Returns null if this version of the class has no such field. */
  public static Field find(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException absent) {
      return null;
    }
  }
}
