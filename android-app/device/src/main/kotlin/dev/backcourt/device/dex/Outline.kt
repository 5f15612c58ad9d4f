package dev.backcourt.device.dex

import com.googlecode.d2j.DexConstants
import com.googlecode.d2j.node.DexClassNode

/** What the translation of a call needs to know about the class that it names. */
internal class Outline(type: DexClassNode) {
    val isInterface = type.access and DexConstants.ACC_INTERFACE != 0
    val parent: String = type.superClass.removeSurrounding("L", ";")

    /** Their descriptors. */
    val constructors = type.methods.orEmpty().map { it.method }.filter { it.name == "<init>" }.map { it.desc }
}
