package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.iface.Annotation
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.iface.value.BooleanEncodedValue
import com.android.tools.smali.dexlib2.iface.value.TypeEncodedValue
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil

/** What happens at a call: [hook] is called in its place, or after it. */
internal data class CallHook(
    val hook: MethodReference,
    val kind: Kind,
    /** Null when any class may call the hook. */
    val callerPackage: String? = null,
    /** Whether it also follows a subclass's call of its parent's constructor. */
    val inSubclasses: Boolean = false,
) {
    enum class Kind { SWAP_INSTANCE, SWAP_STATIC, AFTER_NEW }
}

/**
 * The hooks that the probe declares by annotation, resolved against one app's classes. One that takes a type
 * of [unsafePackages] is left out.
 */
internal class Hooks(probe: Dex, private val hierarchy: Hierarchy, unsafePackages: List<String> = emptyList()) {
    private val calls = HashMap<MethodReference, CallHook>()
    private val entries = HashMap<MethodReference, MethodReference>()

    init {
        for (method in probe.classes.flatMap { it.directMethods }) {
            if (method.parameterTypes.any { type -> unsafePackages.any { type.startsWith(it) } }) continue
            for (annotation in method.annotations) declare(method, annotation)
        }
    }

    val calledNames: Set<String> = calls.keys.mapTo(HashSet()) { it.name }
    val enteredTypes: Set<String> = entries.keys.mapTo(HashSet()) { it.definingClass }

    /** By class: the app's own versions of the methods whose calls are swapped. */
    private val overrides: Map<String, List<MethodReference>> = calls.keys.mapTo(HashSet()) { it.definingClass }
        .flatMap { hierarchy[it]?.virtualMethods?.toList().orEmpty() }
        .filter { forCall(it) != null }
        .groupBy { it.definingClass }

    /** One line for each patch. */
    fun patches(): List<String> =
        calls.map { (target, call) -> "$target ${call.kind} ${call.hook} ${call.callerPackage}" } +
            entries.map { "$it" }

    /** All that [forEntry] and [isNeverOverridden] can say about [type]. */
    fun describe(type: String): List<String> {
        val entered = if (type in enteredTypes) entries.filterKeys { it.definingClass == type } else emptyMap()
        return (entered.map { "$it" } + overridesFrom(type).map { "$it" }).sorted()
    }

    /** Whether a `super` call in [type] does what the same call on `this` would. */
    fun isNeverOverridden(type: String, target: MethodReference): Boolean =
        overridesFrom(type).none { MethodUtil.methodSignaturesMatch(it, target) }

    fun forCall(target: MethodReference): CallHook? =
        if (target.name in calledNames) calls[ImmutableMethodReference.of(target)] else null

    fun forEntry(type: String, method: Method): MethodReference? =
        if (type in enteredTypes) entries[ImmutableMethodReference.of(method)] else null

    private fun overridesFrom(type: String) = hierarchy.withSubtypes(type).flatMap { overrides[it].orEmpty() }

    private fun declare(method: Method, annotation: Annotation) {
        val hook = ImmutableMethodReference.of(method)
        val parameters = hook.parameterTypes.map { it.toString() }
        fun argument(name: String) = annotation.elements.find { it.name == name }?.value
        fun isSet(name: String) = (argument(name) as? BooleanEncodedValue)?.value == true

        fun instanceMethodOf(owner: String) =
            ImmutableMethodReference(owner, hook.name, parameters.drop(1), hook.returnType)

        when (annotation.type.removePrefix(ANNOTATIONS).removeSuffix(";")) {
            "SwapsCall" -> {
                val callerPackage = packageOf(hook.definingClass).takeIf { isSet("samePackage") }
                val call = CallHook(hook, CallHook.Kind.SWAP_INSTANCE, callerPackage)
                // Compilers name Object for its own methods, whatever the receiver is.
                val owners = if (parameters[0] == OBJECT) setOf(OBJECT) else hierarchy.withSubtypes(parameters[0])
                for (owner in owners) calls[instanceMethodOf(owner)] = call
            }

            "SwapsStaticCall" -> {
                for (owner in hierarchy.withSubtypes((argument("value") as TypeEncodedValue).value)) {
                    val target = ImmutableMethodReference(owner, hook.name, parameters, hook.returnType)
                    if (!isHidden(target)) calls[target] = CallHook(hook, CallHook.Kind.SWAP_STATIC)
                }
            }

            "RunsAfterNew" ->
                calls[ImmutableMethodReference(parameters[0], "<init>", parameters.drop(1), "V")] =
                    CallHook(hook, CallHook.Kind.AFTER_NEW, inSubclasses = isSet("inSubclasses"))

            // Matched without the result type, which differs between Volley's versions.
            "RunsBefore" -> enteredClasses(parameters[0]).flatMap { it.methods }
                .filter { it.name == hook.name && it.parameterTypes.map(CharSequence::toString) == parameters.drop(1) }
                .forEach { entries[ImmutableMethodReference.of(it)] = hook }
        }
    }

    /** The platform cannot be patched, so for one of its types the app's subclasses are. */
    private fun enteredClasses(type: String) =
        hierarchy[type]?.let(::listOf) ?: hierarchy.withSubtypes(type).mapNotNull { hierarchy[it] }

    /** An app's subclass may hide a static method with one of its own. */
    private fun isHidden(target: MethodReference): Boolean =
        generateSequence(hierarchy[target.definingClass]) { type -> type.superclass?.let { hierarchy[it] } }
            .take(MOST_ANCESTORS)
            .flatMap { it.directMethods }
            .any { MethodUtil.methodSignaturesMatch(it, target) }

    companion object {
        private const val OBJECT = "Ljava/lang/Object;"

        /** A damaged dex may have a class that extends itself. */
        private const val MOST_ANCESTORS = 100
        const val PROBE = "Ldev/backcourt/probe/Probe;"
        val START = ImmutableMethodReference(PROBE, "start", emptyList<String>(), "V")
        private const val ANNOTATIONS = "Ldev/backcourt/probe/weave/"

        fun packageOf(type: String) = type.substringBeforeLast('/')
    }
}
