package dev.backcourt.probe.models;

import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/** The platform's calls by which Retrofit makes a service and a JSON library reads a model. No minifier renames them. */
public final class ReflectionHooks {
  private ReflectionHooks() {}

  @SwapsStaticCall(Proxy.class)
  public static Object newProxyInstance(ClassLoader loader, Class<?>[] interfaces, InvocationHandler handler) {
    return Proxy.newProxyInstance(loader, interfaces, ServiceHandler.around(handler, interfaces));
  }

  @SwapsStaticCall(Proxy.class)
  public static InvocationHandler getInvocationHandler(Object proxy) {
    return ServiceHandler.unwrap(Proxy.getInvocationHandler(proxy));
  }

  @SwapsCall
  public static Field[] getDeclaredFields(Class<?> type) {
    Field[] fields = type.getDeclaredFields();
    Model.noteReflection(type);
    return fields;
  }
}
