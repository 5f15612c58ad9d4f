package dev.backcourt.probe.weave;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The weaver calls this with each new object of the first parameter's type, and the arguments of the constructor that made it. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface RunsAfterNew {
  /** Also after a subclass's call of that constructor, when the hook must not yet use the object. */
  boolean inSubclasses() default false;
}
