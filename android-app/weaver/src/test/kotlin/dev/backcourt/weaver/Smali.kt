package dev.backcourt.weaver

import com.android.tools.smali.smali.Smali
import com.android.tools.smali.smali.SmaliOptions
import dev.backcourt.weaver.resolve.AppCode
import org.junit.Assert.assertTrue
import org.junit.rules.TemporaryFolder
import java.io.File

internal val probe = Dex("probe.dex", File(System.getProperty("probe.dex")).readBytes())

internal fun type(name: String, superclass: String = "Ljava/lang/Object;", body: String = "") =
    ".class public $name\n.super $superclass\n$body\n"

internal fun method(code: String, signature: String = "run()V") =
    ".method public $signature\n.locals 3\n$code\nreturn-void\n.end method\n"

internal fun TemporaryFolder.assemble(vararg sources: String): Dex {
    val options = SmaliOptions().apply { outputDexFile = newFile().path }
    assertTrue(Smali.assemble(options, sources.map { newFile().apply { writeText(it) }.path }))
    return Dex("classes.dex", File(options.outputDexFile).readBytes())
}

internal fun appOf(dex: Dex) = AppCode(listOf(dex), Hierarchy(dex.classes), probe)
