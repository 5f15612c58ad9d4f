package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.iface.Annotation
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.iface.value.BooleanEncodedValue
import com.android.tools.smali.dexlib2.iface.value.TypeEncodedValue
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference

/** What happens at a call: [hook] is called in its place, or after it. */
internal class CallHook(
    val hook: MethodReference,
    val kind: Kind,
    /** Null when any class may call the hook. */
    val callerPackage: String? = null,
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

    private val calledNames = calls.keys.mapTo(HashSet()) { it.name }
    private val enteredTypes = entries.keys.mapTo(HashSet()) { it.definingClass }

    /** One line for each patch. */
    val patches: List<String> = buildList {
        calls.mapTo(this) { (target, call) -> "$target ${call.kind} ${call.hook} ${call.callerPackage}" }
        entries.mapTo(this) { "$it" }
    }.sorted()

    /** Changes whenever the same dex would be patched differently. */
    val fingerprint: String = patches.joinToString("\n")

    fun forCall(target: MethodReference): CallHook? =
        if (target.name in calledNames) calls[ImmutableMethodReference.of(target)] else null

    fun forEntry(type: String, method: Method): MethodReference? =
        if (type in enteredTypes) entries[ImmutableMethodReference.of(method)] else null

    private fun declare(method: Method, annotation: Annotation) {
        val hook = ImmutableMethodReference.of(method)
        val parameters = hook.parameterTypes.map { it.toString() }
        val argument = annotation.elements.firstOrNull()?.value

        fun instanceMethodOf(owner: String) =
            ImmutableMethodReference(owner, hook.name, parameters.drop(1), hook.returnType)

        when (annotation.type.removePrefix(ANNOTATIONS).removeSuffix(";")) {
            "SwapsCall" -> {
                val samePackage = (argument as? BooleanEncodedValue)?.value == true
                val callerPackage = packageOf(hook.definingClass).takeIf { samePackage }
                for (owner in hierarchy.withSubtypes(parameters[0])) {
                    calls[instanceMethodOf(owner)] = CallHook(hook, CallHook.Kind.SWAP_INSTANCE, callerPackage)
                }
            }

            // An app's own subclass may hide a static method with one of its own, so only the platform's count.
            "SwapsStaticCall" -> {
                val owners = hierarchy.withSubtypes((argument as TypeEncodedValue).value)
                for (owner in owners.filter { hierarchy[it] == null }) {
                    val target = ImmutableMethodReference(owner, hook.name, parameters, hook.returnType)
                    calls[target] = CallHook(hook, CallHook.Kind.SWAP_STATIC)
                }
            }

            "RunsAfterNew" ->
                calls[ImmutableMethodReference(parameters[0], "<init>", parameters.drop(1), "V")] =
                    CallHook(hook, CallHook.Kind.AFTER_NEW)

            // Matched without the result type, which differs between Volley's versions.
            "RunsBefore" -> enteredClasses(parameters[0]).flatMap { it.methods }
                .filter { it.name == hook.name && it.parameterTypes.map(CharSequence::toString) == parameters.drop(1) }
                .forEach { entries[ImmutableMethodReference.of(it)] = hook }
        }
    }

    /** The platform cannot be patched, so for one of its types the app's subclasses are. */
    private fun enteredClasses(type: String) =
        hierarchy[type]?.let(::listOf) ?: hierarchy.withSubtypes(type).mapNotNull { hierarchy[it] }

    companion object {
        const val PROBE = "Ldev/backcourt/probe/Probe;"
        val START = ImmutableMethodReference(PROBE, "start", emptyList<String>(), "V")
        private const val ANNOTATIONS = "Ldev/backcourt/probe/weave/"

        fun packageOf(type: String) = type.substringBeforeLast('/')
    }
}
