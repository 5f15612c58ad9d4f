package dev.backcourt.device

import java.lang.reflect.Field
import java.lang.reflect.InvocationTargetException
import java.lang.reflect.Method

// The device stands where Android's system server and runtime would, so it needs members that no app may touch.
// Each helper takes an instance, or a Class for static members.

/** A class's own members by name. Reflection copies them on every look-up, and some look-ups run for each frame. */
private class Members(type: Class<*>) {
    val fields: Map<String, Field> by lazy { type.declaredFields.associateBy { it.name } }
    val methods: Map<String, List<Method>> by lazy { type.declaredMethods.groupBy { it.name } }
}

private val members = object : ClassValue<Members>() {
    override fun computeValue(type: Class<*>) = Members(type)
}

private fun Any.ancestry() = generateSequence(this as? Class<*> ?: javaClass) { it.superclass }.map(members::get)

private fun Any.fieldNamed(name: String): Field =
    (ancestry().firstNotNullOfOrNull { it.fields[name] } ?: throw NoSuchFieldException("$name of $this"))
        .apply { isAccessible = true }

@Suppress("UNCHECKED_CAST")
internal fun <T> Any.field(name: String): T = fieldNamed(name).get(this) as T

internal fun Any.setField(name: String, value: Any?) = fieldNamed(name).set(this, value)

internal fun Any.call(name: String, vararg arguments: Any?): Any? {
    val method = ancestry().flatMap { it.methods[name].orEmpty() }.find { it.parameterTypes.accept(arguments) }
        ?: throw NoSuchMethodException("$name of $this")
    try {
        return method.apply { isAccessible = true }.invoke(this, *arguments)
    } catch (failure: InvocationTargetException) {
        throw failure.targetException
    }
}

internal fun construct(className: String, vararg arguments: Any?): Any = Class.forName(className).declaredConstructors
    .first { it.parameterTypes.accept(arguments) }
    .apply { isAccessible = true }
    .newInstance(*arguments)

private fun Array<Class<*>>.accept(arguments: Array<out Any?>) = size == arguments.size &&
    zip(arguments).all { (type, argument) -> argument == null || type.kotlin.javaObjectType.isInstance(argument) }
