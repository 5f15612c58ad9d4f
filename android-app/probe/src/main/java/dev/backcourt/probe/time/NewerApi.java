package dev.backcourt.probe.time;

import java.lang.reflect.InvocationTargetException;

/** Calls public methods that came after level 26. Naming one would make an older Android's verifier doubt the caller's class. */
public final class NewerApi {
  private NewerApi() {}

  public static Object call(Object target, String name) {
    return call(target, name, new Class<?>[0]);
  }

  /** Throws what a plain call would. */
  public static Object call(Object target, String name, Class<?>[] types, Object... arguments) {
    try {
      return target.getClass().getMethod(name, types).invoke(target, arguments);
    } catch (InvocationTargetException thrown) {
      if (thrown.getCause() instanceof Error) throw (Error) thrown.getCause();
      throw (RuntimeException) thrown.getCause();
    } catch (ReflectiveOperationException missing) {
      throw new NoSuchMethodError(missing.getMessage());
    }
  }
}
