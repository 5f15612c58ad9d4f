package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.iface.ClassDef

/** Who extends whom. A call names the type that the caller saw, which may be any subtype of a hooked one. */
internal class Hierarchy(classes: List<ClassDef>) {
    private val byType = classes.asReversed().associateBy { it.type }
    private val children = HashMap<String, MutableList<String>>()

    init {
        for ((child, parent) in PLATFORM_PARENTS) link(child, parent)
        for ((type, definition) in byType) {
            definition.superclass?.let { link(type, it) }
            for (parent in definition.interfaces) link(type, parent)
        }
    }

    operator fun get(type: String): ClassDef? = byType[type]

    fun withSubtypes(type: String): Set<String> {
        val found = linkedSetOf(type)
        val pending = ArrayDeque(found)
        while (pending.isNotEmpty()) children[pending.removeFirst()]?.filterTo(pending, found::add)
        return found
    }

    private fun link(child: String, parent: String) {
        children.getOrPut(parent) { mutableListOf() }.add(child)
    }
}
