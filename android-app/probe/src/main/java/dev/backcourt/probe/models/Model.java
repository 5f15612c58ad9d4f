package dev.backcourt.probe.models;

import dev.backcourt.probe.Event;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A class of the app whose fields some library has listed, as Gson and Moshi do to bind them by name. A generated or
 * hand-written adapter lists none, and no renaming can harm it.
 */
final class Model {
  private static final Set<Class<?>> reflected = ConcurrentHashMap.newKeySet();
  private static final Map<Class<?>, Model> known = new ConcurrentHashMap<>();

  final List<Field> fields = new ArrayList<>();
  /** For each field, the key that it is bound to. */
  final List<String> keys = new ArrayList<>();
  /** Whether every key is just a field's name, and of the kind that a minifier gives. So it is with no fields at all. */
  final boolean hasOnlyShortNames;

  private Model(Class<?> type) {
    boolean areShort = true;
    for (Class<?> owner = type; owner != null && !isPlatform(owner); owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) != 0 || field.isSynthetic()) continue;
        field.setAccessible(true);
        String stated = Annotations.textOn(field);
        fields.add(field);
        keys.add(stated == null ? field.getName() : stated);
        areShort &= stated == null && field.getName().matches("[a-zA-Z]\\d?");
      }
    }
    hasOnlyShortNames = areShort;
  }

  static void noteReflection(Class<?> type) {
    if (isPlatform(type) || !reflected.add(type)) return;
    try {
      Model model = of(type);
      if (model == null || !model.hasOnlyShortNames) return;
      // R8 makes a class abstract, and takes its fields, if it sees nothing construct it.
      boolean isGutted = Modifier.isAbstract(type.getModifiers()) && hasShortName(type);
      if (isGutted || !model.fields.isEmpty()) new Event("short-model").put("model", type.getName()).emit();
    } catch (RuntimeException | LinkageError unreadable) {
      // Then the library that asked cannot bind it either.
      reflected.remove(type);
    }
  }

  /** Null if it is no model. */
  static Model of(Class<?> type) {
    if (!reflected.contains(type) || Enum.class.isAssignableFrom(type)) return null;
    Model model = known.get(type);
    if (model == null) {
      model = new Model(type);
      known.put(type, model);
    }
    return model;
  }

  static boolean hasShortName(Class<?> type) {
    return type.getName().matches("(.*[.$])?[a-zA-Z]{1,2}\\d?");
  }

  static boolean isPlatform(Class<?> type) {
    String name = type.getName();
    return name.startsWith("java.") || name.startsWith("javax.") || name.startsWith("android.");
  }
}
