package dev.backcourt.probe;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/** Reads private fields of a client, which is the app's own code and so not subject to Android's hidden-API rules. */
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

  /** A field that the weaver found. The type is part of its name, since ProGuard may give two fields one. */
  public static Field resolved(Class<?> owner, String name, String type) throws NoSuchFieldException {
    for (Field field : owner.getDeclaredFields()) {
      if (!field.getName().equals(name) || !field.getType().getName().equals(type)) continue;
      field.setAccessible(true);
      return field;
    }
    throw new NoSuchFieldException(owner.getName() + " " + name + " " + type);
  }

  /** What an app's object holds of a type, in whichever fields. In a class that R8 merged they have lost their own. */
  public static <T> List<T> valuesOf(Object owner, Class<T> type) throws IllegalAccessException {
    List<T> values = new ArrayList<>();
    for (Class<?> each = owner.getClass(); !each.getName().startsWith("java."); each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers())) continue;
        field.setAccessible(true);
        Object value = field.get(owner);
        if (type.isInstance(value)) values.add(type.cast(value));
      }
    }
    return values;
  }
}
