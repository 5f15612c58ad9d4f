package dev.backcourt.device.dex

import com.googlecode.d2j.Method
import com.googlecode.dex2jar.ir.IrMethod
import com.googlecode.dex2jar.ir.expr.InvokeExpr
import com.googlecode.dex2jar.ir.expr.Local
import com.googlecode.dex2jar.ir.expr.NewExpr
import com.googlecode.dex2jar.ir.expr.PhiExpr
import com.googlecode.dex2jar.ir.expr.Value
import com.googlecode.dex2jar.ir.stmt.AssignStmt
import com.googlecode.dex2jar.ir.stmt.LabelStmt
import org.objectweb.asm.tree.MethodInsnNode
import org.objectweb.asm.tree.MethodNode
import org.objectweb.asm.tree.TypeInsnNode

/**
 * R8 inlines constructors, so a minified app makes an object of one class and calls only an ancestor's constructor on
 * it. dex2jar would make the ancestor instead. Both names are therefore carried through it as one, and parted after.
 */
internal object InlinedConstructors {
    /** No class in a dex file can have this in its name. */
    private const val SEPARATOR = '|'
    private val ANCESTOR = Regex("\\|[^;]*")

    fun join(method: IrMethod) {
        val merges = method.stmts.filterIsInstance<LabelStmt>().flatMap { it.phis.orEmpty() }
        val definitions = (method.stmts.filterIsInstance<AssignStmt>() + merges).associate { it.op1 to it.op2 }

        // Android's verifier sees to it that all paths to a constructor call start from the same `new`.
        fun originOf(value: Value?, seen: MutableSet<Value>): NewExpr? = when {
            value == null || !seen.add(value) -> null
            value is Local -> originOf(definitions[value], seen)
            value is PhiExpr -> value.ops.firstNotNullOfOrNull { originOf(it, seen) }
            else -> value as? NewExpr
        }
        for (call in method.stmts.mapNotNull { (it.op ?: it.op2) as? InvokeExpr }.filter { it.name == "<init>" }) {
            val made = originOf(call.ops[0], HashSet())?.type?.takeIf { it != call.owner } ?: continue
            call.method = Method(made.dropLast(1) + SEPARATOR + call.owner.drop(1), call.name, call.proto)
        }
    }

    /** R8 also drops a constructor that only passes its arguments on. ART then finds the parent's; the JVM won't. */
    fun rebind(call: MethodInsnNode, outlineOf: (String) -> Outline?) {
        if (call.name != "<init>") return
        call.owner = generateSequence(call.owner) { name ->
            outlineOf(name)?.takeUnless { call.desc in it.constructors }?.parent
        }.last()
    }

    fun part(method: MethodNode) {
        for (instruction in method.instructions) {
            if (instruction is TypeInsnNode) instruction.desc = instruction.desc.replace(ANCESTOR, "")
            if (instruction is MethodInsnNode) instruction.owner = instruction.owner.substringAfter(SEPARATOR)
        }
    }
}
