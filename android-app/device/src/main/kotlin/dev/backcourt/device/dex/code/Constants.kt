package dev.backcourt.device.dex.code

import org.objectweb.asm.MethodVisitor
import org.objectweb.asm.Opcodes

/** A class file's text has up to 65,535 bytes, and up to three for each character. */
internal const val LONGEST_TEXT = 16_384

/** Such as `java/lang/String`. An array has no other name than its descriptor. */
internal fun internalName(descriptor: String) =
    if (descriptor[0] == '[') descriptor else descriptor.substring(1, descriptor.length - 1)

internal fun MethodVisitor.push(number: Int) = when (number) {
    in -1..5 -> visitInsn(Opcodes.ICONST_0 + number)
    in Byte.MIN_VALUE..Byte.MAX_VALUE -> visitIntInsn(Opcodes.BIPUSH, number)
    in Short.MIN_VALUE..Short.MAX_VALUE -> visitIntInsn(Opcodes.SIPUSH, number)
    else -> visitLdcInsn(number)
}

/** Dex gives only a constant's bits. */
internal fun MethodVisitor.push(bits: Long, kind: Int) = when (kind) {
    Kind.INT -> push(bits.toInt())
    Kind.LONG -> if (bits == 0L) visitInsn(Opcodes.LCONST_0) else visitLdcInsn(bits)
    Kind.FLOAT -> if (bits == 0L) visitInsn(Opcodes.FCONST_0) else visitLdcInsn(Float.fromBits(bits.toInt()))
    Kind.DOUBLE -> if (bits == 0L) visitInsn(Opcodes.DCONST_0) else visitLdcInsn(Double.fromBits(bits))
    else -> visitInsn(Opcodes.ACONST_NULL)
}

internal fun MethodVisitor.push(text: String) {
    if (text.length <= LONGEST_TEXT) return visitLdcInsn(text)
    val string = "java/lang/String"
    visitLdcInsn("")
    for (part in text.chunked(LONGEST_TEXT)) {
        visitLdcInsn(part)
        visitMethodInsn(Opcodes.INVOKEVIRTUAL, string, "concat", "(L$string;)L$string;", false)
    }
    visitMethodInsn(Opcodes.INVOKEVIRTUAL, string, "intern", "()L$string;", false)
}
