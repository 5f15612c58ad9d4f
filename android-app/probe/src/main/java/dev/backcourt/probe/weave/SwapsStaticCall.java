package dev.backcourt.probe.weave;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The weaver swaps each call of a static method for a call of this one, with the same signature. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface SwapsStaticCall {
  /** The class that declares the method. */
  Class<?> value();
}
