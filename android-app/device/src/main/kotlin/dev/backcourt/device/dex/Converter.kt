package dev.backcourt.device.dex

import com.googlecode.d2j.DexType
import com.googlecode.d2j.dex.BaseDexExceptionHandler
import com.googlecode.d2j.dex.ExDex2Asm
import com.googlecode.dex2jar.ir.IrMethod
import com.googlecode.dex2jar.ir.expr.Constant
import com.googlecode.dex2jar.ir.expr.Exprs
import com.googlecode.dex2jar.ir.expr.Value
import com.googlecode.dex2jar.ir.stmt.AssignStmt
import com.googlecode.dex2jar.ir.stmt.IfStmt

/** dex2jar, less the faults that break common libraries. */
internal class Converter : ExDex2Asm(BaseDexExceptionHandler()) {
    override fun optimize(method: IrMethod) {
        InlinedConstructors.join(method)
        if (method.traps.isNotEmpty()) method.stmts.filterIsInstance<AssignStmt>().forEach(::pinClassConstant)
        super.optimize(method)
        for (branch in method.stmts.filterIsInstance<IfStmt>()) branch.op = withZeroLast(branch.op)
    }

    /**
     * It moves a class constant out of its `try`, though one throws if the class is missing. That is how Retrofit asks
     * whether Kotlin is there. A call stays in its place.
     */
    private fun pinClassConstant(assignment: AssignStmt) {
        val constant = assignment.op2
        if (constant !is Constant || constant.value !is DexType) return
        val any = "Ljava/lang/Object;"
        val call = Exprs.nInvokeStatic(arrayOf(constant), "Ljava/util/Objects;", "requireNonNull", arrayOf(any), any)
        assignment.op2 = Exprs.nCheckCast(call, "Ljava/lang/Class;")
    }

    /** It writes `0 > x` as `x > 0`, which breaks Kotlin's stepped loops and with them OkHttp. */
    private fun withZeroLast(test: Value): Value {
        val left = test.op1
        val right = test.op2
        if (left !is Constant || left.value != 0) return test
        return when (test.vt) {
            Value.VT.LT -> Exprs.nGt(right, left, "I")
            Value.VT.LE -> Exprs.nGe(right, left, "I")
            Value.VT.GT -> Exprs.nLt(right, left, "I")
            Value.VT.GE -> Exprs.nLe(right, left, "I")
            else -> test
        }
    }
}
