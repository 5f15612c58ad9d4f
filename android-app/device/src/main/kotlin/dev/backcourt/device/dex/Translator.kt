package dev.backcourt.device.dex

import com.googlecode.d2j.DexType
import com.googlecode.d2j.Method
import com.googlecode.d2j.node.DexClassNode
import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.InnerClassNode
import org.objectweb.asm.tree.MethodInsnNode

/** Turns one dex class into a JVM class. The result has no stack-map frames, so the JVM must not verify it. */
internal class Translator(private val code: AppCode) {
    fun translate(name: String): ByteArray {
        val source = checkNotNull(code.read(name, withCode = true))
        LongMethods.dropCode(source)
        val result = ClassNode()
        Converter().convertClass(source) { result }
        // For any later version, ASM works out stack sizes from the frames, and there are none.
        result.version = Opcodes.V1_6
        result.sourceFile = source.source
        describeNesting(source, result)
        for (method in result.methods) {
            InlinedConstructors.part(method)
            for (call in method.instructions.filterIsInstance<MethodInsnNode>()) {
                InlinedConstructors.rebind(call, ::ownOutline)
                markInterfaceCall(call)
            }
            DeathChecks.addTo(method)
        }
        Redirects.applyTo(result)
        val bytes = LongMethods.write(result)
        // Java 8 is the first version with default methods, and the last that lets any method set a final field.
        return bytes.also { it[MAJOR_VERSION_OFFSET] = Opcodes.V1_8.toByte() }
    }

    /** Dex calls a static or default method of an interface like any other, but the JVM must be told. */
    private fun markInterfaceCall(call: MethodInsnNode) {
        val direct = call.opcode == Opcodes.INVOKESTATIC || call.opcode == Opcodes.INVOKESPECIAL
        if (direct && call.name != "<init>") call.itf = isInterface(call.owner)
    }

    /** R8 adds empty stubs of the platform's newer classes, and the platform's own win over those. */
    private fun ownOutline(name: String): Outline? =
        code.outlineOf(name)?.takeIf { AppClassLoader.platformClass(name.replace('/', '.')) == null }

    private fun isInterface(name: String): Boolean = AppClassLoader.platformClass(name.replace('/', '.'))?.isInterface
        ?: (code.outlineOf(name)?.isInterface == true)

    /** Reflection (Gson's, for one) fails unless an inner class and the class around it both record their tie. */
    private fun describeNesting(source: DexClassNode, result: ClassNode) {
        val nested = code.namesNestedIn(result.name).mapNotNull { code.read(it, withCode = false) }
        result.innerClasses = (nested + source).mapNotNull(::innerClassEntry)
        val own = innerClassEntry(source) ?: return
        if (own.outerName != null) return
        val method = source.annotationValue("EnclosingMethod") as Method?
        result.outerClass = (method?.owner ?: enclosingClass(source))?.let(::internalName)
        result.outerMethod = method?.name
        result.outerMethodDesc = method?.desc
    }

    private fun innerClassEntry(type: DexClassNode): InnerClassNode? {
        val access = type.annotationValue("InnerClass", "accessFlags") as Int? ?: return null
        val simpleName = type.annotationValue("InnerClass", "name") as String?
        val outer = enclosingClass(type)?.takeIf { simpleName != null }?.let(::internalName)
        return InnerClassNode(internalName(type.className), outer, simpleName, access)
    }

    private fun enclosingClass(type: DexClassNode) = (type.annotationValue("EnclosingClass") as DexType?)?.desc

    private fun DexClassNode.annotationValue(annotation: String, item: String = "value"): Any? =
        anns?.find { it.type == "Ldalvik/annotation/$annotation;" }?.items?.find { it.name == item }?.value

    private fun internalName(descriptor: String) = descriptor.substring(1, descriptor.length - 1)

    companion object {
        /** Part of the cache key. Raise it whenever the output changes. */
        const val VERSION = 13
        private const val MAJOR_VERSION_OFFSET = 7
    }
}
