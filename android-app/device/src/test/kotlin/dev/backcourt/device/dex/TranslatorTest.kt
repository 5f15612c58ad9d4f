package dev.backcourt.device.dex

import com.android.tools.r8.CompilationMode
import com.android.tools.r8.D8
import com.android.tools.r8.D8Command
import com.android.tools.r8.OutputMode
import com.android.tools.r8.origin.Origin
import org.junit.Assert.assertEquals
import org.junit.Assert.assertSame
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.rules.TemporaryFolder
import org.objectweb.asm.tree.TypeInsnNode
import java.lang.reflect.InvocationTargetException
import java.lang.reflect.Method

class TranslatorTest {
    @get:Rule val folder = TemporaryFolder()

    @Test fun debugBuild_behavesAsItsSource() = compareSamples(CompilationMode.DEBUG)

    @Test fun releaseBuild_behavesAsItsSource() = compareSamples(CompilationMode.RELEASE)

    @Test fun oneZero_isAnIntAFloatAndNull() {
        val code = """
            const/4 v0, 0
            move v1, v0
            invoke-static {v1}, Ljava/lang/Float;->floatToIntBits(F)I
            move-result v2
            invoke-static {v1}, Ljava/util/Objects;->hashCode($OBJECT)I
            move-result v3
            add-int/2addr v2, v3
            add-int/2addr v2, v1
            if-lt v0, p0, :positive
            return v2
            :positive
            return p0
        """
        assertEquals(listOf(0, 0, 5), run(subject(code), -5, 0, 5))
    }

    @Test fun valueReadTwiceByOneInstruction_isThereBothTimes() {
        assertEquals(listOf(16), run(subject("add-int/lit8 v0, p0, 1\nmul-int v0, v0, v0\nreturn v0"), 3))
    }

    @Test fun handler_seesARegisterAsItWasAtTheThrow() {
        val code = """
            const/4 v0, 1
            :start
            add-int/lit8 v0, v0, 6
            div-int v0, v0, p0
            :end
            .catch Ljava/lang/ArithmeticException; {:start .. :end} :end
            return v0
        """
        assertEquals(listOf(7, 3), run(subject(code), 0, 2))
    }

    @Test fun missingClass_throwsInsideItsTry() {
        val code = """
            :start
            const-class v0, Lkotlin/Absent;
            :end
            .catch Ljava/lang/NoClassDefFoundError; {:start .. :end} :caught
            return p0
            :caught
            const/4 v0, -1
            return v0
        """
        assertEquals(listOf(-1), run(subject(code), 1))
    }

    @Test fun elementOfNull_throws() {
        val code = "const/4 v0, 0\naget v1, v0, p0\naput v1, v0, p0\nfloat-to-int v1, v1\nreturn v1"
        assertEquals(listOf(NullPointerException::class.java), run(subject(code), 0))
    }

    @Test fun textAndTableOverTheJvmsLimits_areWhole() {
        val text = "€".repeat(40_000)
        val literal = "const-string v0, \"${text.replace("€", "\\u20ac")}\"\nreturn-object v0"
        assertSame(text.intern(), run(subject(literal, OBJECT), 0).single())
        val table = "const v0, 30000\nnew-array v0, v0, [I\nfill-array-data v0, :data\naget v0, v0, p0\nreturn v0\n" +
            ":data\n.array-data 4\n${(0 until 30_000).joinToString("\n")}\n.end array-data"
        assertEquals(listOf(0, 4096, 29_999), run(subject(table), 0, 4096, 29_999))
    }

    @Test fun inlinedConstructor_makesTheSubclass() {
        val maker =
            subject("new-instance v0, LPoint;\ninvoke-direct {v0}, $OBJECT-><init>()V\nreturn-object v0", OBJECT)
        val made = codeOf(maker, type("Point")).nodeOf("Subject")
        assertEquals(
            listOf("Point"),
            made.methods.single().instructions.filterIsInstance<TypeInsnNode>().map {
                it.desc
            },
        )
        assertEquals(listOf("java/lang/Object"), made.calls().map { it.owner })
    }

    @Test fun droppedConstructor_isThatOfTheNearestAncestorThatHasIt() {
        fun constructor(takes: String) =
            ".method public constructor <init>($takes)V\n.locals 0\nreturn-void\n.end method"
        val calls = listOf("{v0, p0}, LChild;-><init>(I)V", "{v0, p0}, LChild;-><init>(S)V", "{v0}, LChild;-><init>()V")
        val code = codeOf(
            subject(calls.joinToString("") { "new-instance v0, LChild;\ninvoke-direct $it\n" } + "return p0"),
            type("Child", constructor("I"), "LParent;"),
            type("Parent", constructor("S"), "Ljava/lang/Error;"),
        )
        assertEquals(listOf("Child", "Parent", "java/lang/Error"), code.nodeOf("Subject").calls().map { it.owner })
    }

    @Test fun methodOverTheJvmsLimit_isRefusedWhenItIsCalled() {
        val long = subject("add-int/lit8 p0, p0, 100\n".repeat(30_000) + "return p0")
        assertEquals(listOf("tooLong"), codeOf(long).nodeOf("Subject").calls().map { it.name })
    }

    @Test fun methodWithNoConsistentTypes_isRefusedWhenItIsCalled() {
        val code = "const-string v0, \"\"\nif-eq v0, p0, :same\n:same\nreturn p0"
        val method = codeOf(subject(code)).verified("Subject").getMethod("run", Int::class.java)
        val refusal = runCatching { method.invoke(null, 0) }.exceptionOrNull()?.cause
        assertTrue(
            "$refusal",
            "$refusal".startsWith("java.lang.VerifyError: The embedded device cannot translate Subject.run"),
        )
    }

    private fun compareSamples(mode: CompilationMode) {
        val apk = folder.root.resolve("samples.zip")
        val source = Samples::class.java.getResource("Samples.class")!!.readBytes()
        val command = D8Command.builder().addClassProgramData(source, Origin.unknown()).setDisableDesugaring(true)
        D8.run(command.setMode(mode).setMinApiLevel(26).setOutput(apk.toPath(), OutputMode.DexIndexed).build())
        val translated = appCode(apk, folder.newFolder()).verified(Samples::class.java.name)
        val numbers = listOf(Long.MIN_VALUE, Int.MIN_VALUE.toLong(), -77, -1, 0, 1, 2, 3, 1000, 70_001, Long.MAX_VALUE)
        val samples = Samples::class.java.declaredMethods.filter { it.parameterCount == 2 }
        assertTrue(samples.size > 10)
        for (original in samples) {
            val copy = translated.getMethod(original.name, *original.parameterTypes)
            for (x in numbers) {
                for (y in numbers) assertEquals("${original.name}($x, $y)", trace(original, x, y), trace(copy, x, y))
            }
        }
    }

    /** The result, or what was thrown and on which line. */
    private fun trace(method: Method, x: Long, y: Long): Any = try {
        method.invoke(null, x, y)
    } catch (thrown: InvocationTargetException) {
        thrown.targetException.let { it.javaClass to it.stackTrace.first().lineNumber }
    }

    private fun codeOf(vararg sources: String) = appCode(folder.apk(folder.dex(*sources)), folder.newFolder())

    /** For each argument the result, or the class of what was thrown. */
    private fun run(source: String, vararg arguments: Int): List<Any?> {
        val method = codeOf(source).verified("Subject").getMethod("run", Int::class.java)
        return arguments.map { runCatching { method.invoke(null, it) }.getOrElse { thrown -> thrown.cause?.javaClass } }
    }
}
