package dev.backcourt.device.dex

import com.googlecode.d2j.DexConstants
import com.googlecode.d2j.DexType
import com.googlecode.d2j.Method
import com.googlecode.d2j.node.DexClassNode
import dev.backcourt.device.dex.code.internalName
import org.objectweb.asm.tree.InnerClassNode

/** What the translation of one class needs to know about another. */
internal class Outline(type: DexClassNode) {
    val isInterface = type.access and DexConstants.ACC_INTERFACE != 0
    val parent: String? = type.superClass?.let(::internalName)

    /** Their descriptors. */
    val constructors = type.methods.orEmpty().map { it.method }.filter { it.name == "<init>" }.map { it.desc }

    val enclosingMethod = type.annotationValue("EnclosingMethod") as Method?
    val enclosingClass = (type.annotationValue("EnclosingClass") as DexType?)?.desc?.let(::internalName)

    /** Null unless it is an inner class. */
    val nesting: InnerClassNode? = (type.annotationValue("InnerClass", "accessFlags") as Int?)?.let { access ->
        val simpleName = type.annotationValue("InnerClass", "name") as String?
        InnerClassNode(internalName(type.className), enclosingClass.takeIf { simpleName != null }, simpleName, access)
    }

    private fun DexClassNode.annotationValue(annotation: String, item: String = "value"): Any? =
        anns?.find { it.type == "Ldalvik/annotation/$annotation;" }?.items?.find { it.name == item }?.value
}
