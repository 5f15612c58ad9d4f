package dev.backcourt.probe.weave;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The weaver swaps each call of an instance method for a call of this one. It has the same name and
 * result, and takes the receiver first. Calls on a subtype are swapped too; a {@code super} call only
 * where no class overrides the method, since the hook would call that override.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface SwapsCall {
  /** Limits the swap to callers in the package of the hook, for a method that is not public. */
  boolean samePackage() default false;
}
