package dev.backcourt.device.dex

import com.googlecode.d2j.Method
import com.googlecode.dex2jar.ir.IrMethod
import com.googlecode.dex2jar.ir.expr.InvokeExpr
import com.googlecode.dex2jar.ir.expr.Local
import com.googlecode.dex2jar.ir.expr.NewExpr
import com.googlecode.dex2jar.ir.expr.Value
import com.googlecode.dex2jar.ir.stmt.AssignStmt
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
        val definitions = method.stmts.filterIsInstance<AssignStmt>().associate { it.op1 to it.op2 }
        for (call in method.stmts.mapNotNull { (it.op ?: it.op2) as? InvokeExpr }.filter { it.name == "<init>" }) {
            val made = generateSequence<Value>(call.ops[0]) { if (it is Local) definitions[it] else null }.last()
            if (made !is NewExpr || made.type == call.owner) continue
            call.method = Method(made.type.dropLast(1) + SEPARATOR + call.owner.drop(1), call.name, call.proto)
        }
    }

    fun part(method: MethodNode) {
        for (instruction in method.instructions) {
            if (instruction is TypeInsnNode) instruction.desc = instruction.desc.replace(ANCESTOR, "")
            if (instruction is MethodInsnNode) instruction.owner = instruction.owner.substringAfter(SEPARATOR)
        }
    }
}
