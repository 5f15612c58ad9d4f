package dev.backcourt.probe.models;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;

/** Reads annotations whose own names a minifier may have changed. */
final class Annotations {
  private Annotations() {}

  /** The first text that one holds, such as the name in {@code @SerializedName} or the path in {@code @GET}. Else null. */
  static String textOn(AnnotatedElement element) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      for (Method member : annotation.annotationType().getDeclaredMethods()) {
        if (member.getReturnType() != String.class) continue;
        try {
          member.setAccessible(true);
          String text = (String) member.invoke(annotation);
          if (!text.isEmpty() && !text.equals(member.getDefaultValue())) return text;
        } catch (ReflectiveOperationException incomplete) {
          // A minifier may drop a value and keep its member.
        }
      }
    }
    return null;
  }
}
