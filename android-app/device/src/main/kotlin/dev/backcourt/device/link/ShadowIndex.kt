package dev.backcourt.device.link

import dev.backcourt.device.boot.ShadowChoice
import org.objectweb.asm.ClassReader
import org.objectweb.asm.Opcodes
import org.objectweb.asm.Type
import org.objectweb.asm.tree.ClassNode
import java.io.File
import java.util.zip.ZipFile

/** Which framework methods might be shadowed. It goes by name alone, and so errs towards "might". */
internal class ShadowIndex(jars: List<File>) {
    private val methods = HashMap<String, MutableSet<String>>()

    /** Classes with one of Robolectric's shadows, which may call the original code under its instrumented name. */
    val needInstrumentedNames = HashSet<String>()

    /** By internal name. */
    val shadowedClasses: Set<String> get() = methods.keys

    init {
        val shadows = jars.flatMap(::readShadows).associateBy { it.name }
        for (shadow in shadows.values.filterNot { "/ShadowLegacy" in it.name }) {
            val target = targetOf(shadow) ?: continue
            val isOwn = shadow.name.replace('/', '.') in ShadowChoice.own.values
            if (!isOwn && !ShadowChoice.keepsRobolectrics(target.replace('/', '.').replace('$', '.'))) continue
            if (!isOwn) needInstrumentedNames += target
            methods.getOrPut(target, ::HashSet) += generateSequence(shadow) { shadows[it.superName] }
                .flatMap { it.methods }
                .filter { it.access and Opcodes.ACC_PRIVATE == 0 }
                .map { it.name }
        }
    }

    fun mightShadow(owner: String, method: String): Boolean = methods[owner]?.contains(method) == true

    private fun readShadows(file: File): List<ClassNode> = ZipFile(file).use { jar ->
        jar.entries().toList().filter { "/shadows/" in it.name && it.name.endsWith(".class") }.map { entry ->
            ClassNode().also { ClassReader(jar.getInputStream(entry)).accept(it, ClassReader.SKIP_CODE) }
        }
    }

    private fun targetOf(shadow: ClassNode): String? {
        val annotation = shadow.visibleAnnotations?.find { it.desc == "Lorg/robolectric/annotation/Implements;" }
        val values = annotation?.values.orEmpty().chunked(2).associate { (name, value) -> name to value }
        return (values["className"] as String?)?.replace('.', '/') ?: (values["value"] as Type?)?.internalName
    }
}
