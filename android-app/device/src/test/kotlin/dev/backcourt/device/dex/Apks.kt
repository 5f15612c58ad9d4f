package dev.backcourt.device.dex

import com.android.tools.smali.smali.Smali
import com.android.tools.smali.smali.SmaliOptions
import org.junit.Assert.assertTrue
import org.junit.rules.TemporaryFolder
import org.objectweb.asm.ClassReader
import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.MethodInsnNode
import java.io.File
import java.util.zip.ZipEntry
import java.util.zip.ZipOutputStream

internal const val OBJECT = "Ljava/lang/Object;"

internal fun type(name: String, body: String = "", parent: String = OBJECT, access: String = "public") =
    ".class $access L$name;\n.super $parent\n$body\n"

/** `Subject`, whose one method takes an `int` in `p0`. */
internal fun subject(code: String, returns: String = "I") =
    type("Subject", ".method public static run(I)$returns\n.locals 4\n$code\n.end method")

internal fun TemporaryFolder.dex(vararg sources: String): ByteArray {
    val options = SmaliOptions().apply {
        outputDexFile = newFile().path
        apiLevel = 28
    }
    assertTrue(Smali.assemble(options, sources.map { newFile().apply { writeText(it) }.path }))
    return File(options.outputDexFile).readBytes()
}

internal fun TemporaryFolder.apk(vararg dexFiles: ByteArray): File = newFile().apply {
    ZipOutputStream(outputStream()).use { zip ->
        for ((index, bytes) in dexFiles.withIndex()) {
            zip.putNextEntry(ZipEntry(if (index == 0) "classes.dex" else "classes${index + 1}.dex"))
            zip.write(bytes)
        }
    }
}

internal fun appCode(apk: File, cache: File, version: String = "test") = AppCode(apk, cache, version, Runnable::run)

internal fun AppCode.nodeOf(name: String) = ClassNode().also { ClassReader(bytecodeOf(name)).accept(it, 0) }

internal fun ClassNode.calls() =
    methods.flatMap { it.instructions }.filterIsInstance<MethodInsnNode>().filter { it.name != "dieIfKilled" }

/** As a class of Java 6, which needs no frames, so that the JVM's verifier checks it before it runs. */
internal fun AppCode.verified(name: String): Class<*> {
    val bytes = bytecodeOf(name.replace('.', '/'))!!.clone().also { it[7] = Opcodes.V1_6.toByte() }
    return object : ClassLoader(AppCode::class.java.classLoader) {
        val type: Class<*> = defineClass(name, bytes, 0, bytes.size)
    }.type
}
