package dev.backcourt.device

import java.lang.reflect.Field
import java.lang.reflect.InvocationTargetException

// The device stands where Android's system server and runtime would, so it needs members that no app may touch.
// Each helper takes an instance, or a Class for static members.

private fun Any.ancestry() = generateSequence(this as? Class<*> ?: javaClass) { it.superclass }

private fun Any.fieldNamed(name: String): Field {
    for (type in ancestry()) {
        try {
            return type.getDeclaredField(name).apply { isAccessible = true }
        } catch (_: NoSuchFieldException) {
            continue
        }
    }
    throw NoSuchFieldException("$name of $this")
}

@Suppress("UNCHECKED_CAST")
internal fun <T> Any.field(name: String): T = fieldNamed(name).get(this) as T

internal fun Any.setField(name: String, value: Any?) = fieldNamed(name).set(this, value)

/** Calls the method that has this name and this number of parameters. */
internal fun Any.call(name: String, vararg arguments: Any?): Any? {
    val method = ancestry().flatMap { it.declaredMethods.asSequence() }
        .first { it.name == name && it.parameterCount == arguments.size }
    method.isAccessible = true
    try {
        return method.invoke(this, *arguments)
    } catch (failure: InvocationTargetException) {
        throw failure.targetException
    }
}

internal fun classNamed(name: String): Class<*> = Class.forName(name)

internal fun construct(className: String, vararg arguments: Any?): Any = classNamed(className).declaredConstructors
    .first { it.parameterCount == arguments.size }
    .apply { isAccessible = true }
    .newInstance(*arguments)
