package dev.backcourt.probe.weave;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The weaver calls this at the top of the instance method with the same name. It takes the receiver
 * first, returns nothing and runs before a synchronized method holds its lock. For a type of the
 * platform, that is each override in the app.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface RunsBefore {}
