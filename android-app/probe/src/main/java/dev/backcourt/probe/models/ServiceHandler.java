package dev.backcourt.probe.models;

import dev.backcourt.probe.Event;
import dev.backcourt.probe.Probe;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.regex.Pattern;

/** Hears Retrofit refuse a service method whose generic type is gone. The app may catch that, and no request tells of it. */
final class ServiceHandler implements InvocationHandler {
  /** Retrofit's complaints about a raw type, and its failed cast of a suspend function's continuation. */
  private static final Pattern RAW_TYPE =
      Pattern.compile("must be parameterized|must include generic type|cast to .*java\\.lang\\.reflect\\.ParameterizedType");

  private static final int MAX_CAUSES = 4;

  private final InvocationHandler own;

  private ServiceHandler(InvocationHandler own) {
    this.own = own;
  }

  /** Any proxy but one that may be a service keeps its own handler. */
  static InvocationHandler around(InvocationHandler own, Class<?>[] interfaces) {
    if (own == null || own instanceof Serializable || interfaces == null || interfaces.length != 1) return own;
    try {
      if (Model.isPlatform(interfaces[0])) return own;
      for (Method method : interfaces[0].getMethods()) {
        if (method.getDeclaredAnnotations().length > 0) return new ServiceHandler(own);
      }
    } catch (RuntimeException | LinkageError unreadable) {
      // Then the platform refuses the interface, with its own words.
    }
    return own;
  }

  static InvocationHandler unwrap(InvocationHandler handler) {
    return handler instanceof ServiceHandler ? ((ServiceHandler) handler).own : handler;
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    try {
      return own.invoke(proxy, method, arguments);
    } catch (IllegalArgumentException | IllegalStateException | ClassCastException refusal) {
      report(method, refusal);
      throw refusal;
    }
  }

  private static void report(Method method, Throwable refusal) {
    try {
      Throwable complaint = complaintIn(refusal);
      if (complaint == null || !wasStripped(method, complaint)) return;
      String path = Annotations.textOn(method);
      new Event("stripped-service")
          .put("service", method.getDeclaringClass().getName())
          .put("method", method.getName())
          .put("path", path == null ? null : path.replaceFirst("\\?.*", ""))
          .put("error", complaint.toString())
          .emit();
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  private static Throwable complaintIn(Throwable refusal) {
    Throwable cause = refusal;
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
      if (RAW_TYPE.matcher(String.valueOf(cause.getMessage())).find()) return cause;
    }
    return null;
  }

  /** A type that the programmer left raw still has its type parameters. A minifier takes those too. */
  private static boolean wasStripped(Method method, Throwable complaint) {
    Type[] parameters = method.getGenericParameterTypes();
    boolean isSuspend = method.getReturnType() == Object.class && parameters.length > 0;
    // A complaint about a parameter, such as a raw Map, says nothing of the result's type.
    if (complaint.getMessage().contains("(parameter #")) return false;
    Type type = isSuspend ? parameters[parameters.length - 1] : method.getGenericReturnType();
    while (!(type instanceof Class)) {
      if (type instanceof ParameterizedType) type = ((ParameterizedType) type).getActualTypeArguments()[0];
      else if (type instanceof WildcardType) type = boundOf((WildcardType) type);
      else return false;
    }
    return ((Class<?>) type).getTypeParameters().length == 0;
  }

  private static Type boundOf(WildcardType type) {
    return type.getLowerBounds().length > 0 ? type.getLowerBounds()[0] : type.getUpperBounds()[0];
  }
}
