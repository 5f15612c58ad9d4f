package dev.backcourt.device.dex

import com.googlecode.d2j.DexLabel
import com.googlecode.d2j.Method
import com.googlecode.d2j.node.DexClassNode
import com.googlecode.d2j.reader.Op
import com.googlecode.d2j.visitors.DexCodeVisitor
import org.junit.Assert.assertEquals
import org.junit.Test
import org.objectweb.asm.ClassReader
import org.objectweb.asm.ClassWriter
import org.objectweb.asm.Opcodes
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.InsnNode
import org.objectweb.asm.tree.MethodInsnNode
import org.objectweb.asm.tree.TypeInsnNode

/** Code that D8 and R8 write, and that dex2jar alone gets wrong. */
class ConverterTest {
    @Test
    fun zeroOnTheLeft_comparesTheRightWayRound() {
        val positive = convert(returns = "I") {
            val yes = DexLabel()
            visitConstStmt(Op.CONST, 0, 0)
            visitJumpStmt(Op.IF_LT, 0, ARGUMENT, yes)
            visitStmt1R(Op.RETURN, 0)
            visitLabel(yes)
            visitStmt1R(Op.RETURN, ARGUMENT)
        }
        val bytes = ClassWriter(ClassWriter.COMPUTE_MAXS).also(positive::accept).toByteArray()
        val loader = object : ClassLoader() {
            val type: Class<*> = defineClass("Subject", bytes, 0, bytes.size)
        }
        val run = loader.type.getMethod("run", Int::class.java)
        assertEquals(listOf(0, 0, 5), listOf(-5, 0, 5).map { run.invoke(null, it) })
    }

    @Test
    fun inlinedConstructorAfterALoop_makesTheSubclass() {
        val maker = convert(returns = "LPoint;") {
            val again = DexLabel()
            visitTypeStmt(Op.NEW_INSTANCE, 0, -1, "LPoint;")
            visitLabel(again)
            visitStmt2R1N(Op.ADD_INT_LIT8, ARGUMENT, ARGUMENT, -1)
            visitJumpStmt(Op.IF_GTZ, ARGUMENT, -1, again)
            visitMethodStmt(Op.INVOKE_DIRECT, intArrayOf(0), Method(OBJECT, "<init>", emptyArray(), "V"))
            visitStmt1R(Op.RETURN_OBJECT, 0)
        }.methods.single().also(InlinedConstructors::part)
        assertEquals(listOf("Point"), maker.instructions.filterIsInstance<TypeInsnNode>().map { it.desc })
        assertEquals(listOf("java/lang/Object"), maker.instructions.filterIsInstance<MethodInsnNode>().map { it.owner })
    }

    @Test
    fun droppedConstructor_isThatOfTheNearestAncestorThatHasIt() {
        fun outline(name: String, parent: String, vararg parameters: String) =
            name to DexClassNode(0, "L$name;", "L$parent;", null).let { type ->
                type.visitMethod(0, Method("L$name;", "<init>", parameters, "V"))
                Outline(type)
            }
        val app = mapOf(outline("Child", "Parent", "I"), outline("Parent", "java/lang/Error", "J"))
        val owners = listOf("(I)V", "(J)V", "()V").map { descriptor ->
            val call = MethodInsnNode(Opcodes.INVOKESPECIAL, "Child", "<init>", descriptor)
            InlinedConstructors.rebind(call, app::get)
            call.owner
        }
        assertEquals(listOf("Child", "Parent", "java/lang/Error"), owners)
    }

    @Test
    fun methodOverTheJvmsLimit_isRefusedWhenItIsCalled() {
        val long = convert(returns = "I") { visitStmt1R(Op.RETURN, ARGUMENT) }
        repeat(70_000) { long.methods.single().instructions.insert(InsnNode(Opcodes.NOP)) }
        val written = ClassNode().also { ClassReader(LongMethods.write(long)).accept(it, 0) }
        val calls = written.methods.single().instructions.filterIsInstance<MethodInsnNode>()
        assertEquals(listOf("tooLong"), calls.map { it.name })
    }

    /** A class with one static method, `run(int)`, and one spare register. */
    private fun convert(returns: String, write: DexCodeVisitor.() -> Unit): ClassNode {
        val source = DexClassNode(Opcodes.ACC_PUBLIC, "LSubject;", OBJECT, null)
        source.visitMethod(Opcodes.ACC_PUBLIC or Opcodes.ACC_STATIC, Method("LSubject;", "run", arrayOf("I"), returns))
            .visitCode().apply { visitRegister(2) }.write()
        return ClassNode().also { result -> Converter().convertClass(source) { result } }
    }

    private companion object {
        const val OBJECT = "Ljava/lang/Object;"
        const val ARGUMENT = 1
    }
}
