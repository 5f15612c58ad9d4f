package dev.backcourt.testapp.everyhook;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

final class Reflection {
  static Object[] reflect(Class<?> type, InvocationHandler handler) {
    Object proxy = Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
    return new Object[] {Proxy.getInvocationHandler(proxy), type.getDeclaredFields()};
  }
}
