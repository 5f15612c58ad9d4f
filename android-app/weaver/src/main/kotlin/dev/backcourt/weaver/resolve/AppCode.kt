package dev.backcourt.weaver.resolve

import com.android.tools.smali.dexlib2.iface.ClassDef
import com.android.tools.smali.dexlib2.iface.Method
import com.android.tools.smali.dexlib2.iface.reference.FieldReference
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableFieldReference
import com.android.tools.smali.dexlib2.immutable.reference.ImmutableMethodReference
import com.android.tools.smali.dexlib2.util.MethodUtil
import dev.backcourt.weaver.Dex
import dev.backcourt.weaver.Hierarchy

/** What a profile can ask of an app, and the probe's hooks by name. */
internal class AppCode(dexFiles: List<Dex>, val hierarchy: Hierarchy, private val probe: Dex) {
    private val indexes = dexFiles.map { it.index }
    private val read = HashMap<MethodReference, Code>()

    /** The methods that hold a text which starts like this. */
    fun withText(start: String): List<Code> = codeOf(indexes.flatMap { it.usersOf(start) })

    fun usersOf(field: FieldReference): List<Code> = codeOf(indexes.flatMap { it.usersOf(field) })

    fun callersOf(method: MethodReference): List<Code> = codeOf(indexes.flatMap { it.usersOf(method) })

    /** What a call names, in that class or one above it. Null for the platform's methods, and for abstract ones. */
    fun codeOf(call: MethodReference): Code? = withParents(call.definingClass)
        .firstNotNullOfOrNull { type -> type.methods.find { MethodUtil.methodSignaturesMatch(it, call) } }
        ?.let { codeOf(listOf(it)).singleOrNull() }

    fun codeIn(type: String): List<Code> = codeOf(hierarchy[type]?.methods?.toList().orEmpty())

    /** The instance field that a value was read from, directly or through getters, which a minifier may have inlined. */
    fun fieldBehind(code: Code, origin: Int?, depth: Int = GETTER_DEPTH): FieldReference? {
        if (code.readsInstanceField(origin)) return code.fieldAt(origin)?.let(::declared)
        val getter = code.callAt(origin)?.takeIf { depth > 0 && code.operandsAt(origin!!).size == 1 }?.let(::codeOf)
        return getter?.indices?.filter { getter.opcodeAt(it)!!.name.matches(RETURN) }
            ?.flatMap { getter.originsOf(it, getter.registerAt(it)) }
            ?.map { fieldBehind(getter, it, depth - 1) }?.distinct()?.singleOrNull()
    }

    /** Code may name a field through a subclass of the one that has it. */
    fun declared(field: FieldReference): FieldReference? = withParents(field.definingClass)
        .firstNotNullOfOrNull { type -> type.fields.find { it.name == field.name && it.type == field.type } }
        ?.let(ImmutableFieldReference::of)

    /** @param owner a class under the probe's package, such as `okhttp/Stages` */
    fun hook(owner: String, name: String): MethodReference {
        val type = probe.classes.single { it.type == "Ldev/backcourt/probe/$owner;" }
        return ImmutableMethodReference.of(type.directMethods.single { it.name == name })
    }

    /** Bounded, since a damaged dex may have classes that extend each other. */
    fun withParents(type: String): Sequence<ClassDef> =
        generateSequence(hierarchy[type]) { hierarchy[it.superclass.orEmpty()] }.take(MOST_PARENTS)

    private fun codeOf(methods: List<Method>) = methods.filter { it.implementation != null }
        .map { read.getOrPut(ImmutableMethodReference.of(it)) { Code(it) } }.distinct()

    private companion object {
        const val GETTER_DEPTH = 3
        const val MOST_PARENTS = 100
        val RETURN = Regex("return(-object|-wide)?")
    }
}
