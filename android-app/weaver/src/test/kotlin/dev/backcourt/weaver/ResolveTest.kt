package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.Opcode
import com.android.tools.smali.dexlib2.iface.debug.LineNumber
import dev.backcourt.weaver.okhttp.OkHttpProfile
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.Resolution
import org.junit.Assert.assertEquals
import org.junit.Assert.assertNull
import org.junit.Rule
import org.junit.Test
import org.junit.rules.TemporaryFolder

class ResolveTest {
    @get:Rule val folder = TemporaryFolder()

    @Test fun value_isTracedThroughMovesCastsAndResults() {
        val code = codeOf("$MAKE\nmove-result-object v0\nmove-object v1, v0\ncheck-cast v1, La/b;\n${use("v1")}")
        assertEquals(listOf(0), code.operandOrigins(4))
    }

    @Test fun valueThatDependsOnABranch_hasNoOneOrigin() {
        val code = codeOf("const-string v0, \"a\"\nif-eqz p0, :used\nconst-string v0, \"b\"\n:used\n${use("v0")}")
        assertEquals(setOf(0, 2), code.originsOf(3, 0))
        assertNull(code.originOf(3, 0))
    }

    @Test fun inAHandler_theInstructionThatThrewHasWrittenNothing() {
        val guarded = ":start\nconst-string v0, \"b\"\n:end\nreturn-void\n.catchall {:start .. :end} :handler"
        val code = codeOf("move-object v0, p0\n$guarded\n:handler\n${use("v0")}")
        assertEquals(listOf(Code.parameterOrigin(0)), code.operandOrigins(3))
    }

    @Test fun observer_runsAlsoWhenItsPlaceIsJumpedTo() {
        val woven = woven("if-eqz p0, :used\nreturn-void\n:used\n${use("p0")}") { code ->
            Patch.Observe(code.site(2), code.parameters, hook("Calls", "running"))
        }.single()
        assertEquals(listOf(null, "running"), woven.successors(0).map { woven.callAt(it)?.name })
    }

    @Test fun methodWithNoLines_keepsItsOldAddressesAsLines() {
        val woven = woven("${use("p0")}\n${use("p0")}") { code ->
            Patch.Enter(code.reference, code.parameters, hook("Calls", "running"))
        }.single()
        val lines = woven.method.implementation!!.debugItems.filterIsInstance<LineNumber>()
        assertEquals(listOf(3 to 0, 6 to 3, 9 to 6), lines.map { it.codeAddress to it.lineNumber })
    }

    @Test fun wrappedCall_reportsItsResultOrThrowsOn() {
        val (wrapper, caller) = woven("$MAKE\nmove-result-object v0") { code ->
            val (enter, returned, threw) = listOf("converting", "converted", "failed").map { hook("Conversions", it) }
            Patch.Wrap(code.callAt(0)!!, code.site(0), emptyList(), enter, returned, threw)
        }
        assertEquals(wrapper.reference, caller.callAt(0))
        val calls = wrapper.indices.filter { wrapper.callAt(it) != null }.associateBy { wrapper.callAt(it)!!.name }
        assertEquals(listOf(calls["converting"], calls["make"]), wrapper.operandOrigins(calls.getValue("converted")))
        val (token, error) = wrapper.operandOrigins(calls.getValue("failed"))
        assertEquals(calls["converting"], token)
        assertEquals(Opcode.MOVE_EXCEPTION, wrapper.opcodeAt(error))
        assertEquals(Opcode.THROW, wrapper.opcodeAt(wrapper.indices.last))
    }

    @Test fun twoMethodsThatCouldBeTheChain_areLeftAlone() {
        val marker = "const-string v0, \" must call proceed() exactly once\""
        assertEquals(
            "2 places in its code could be the interceptor chain",
            whyLeft("$marker\nreturn-void\n.end method\n.method public other()V\n.locals 1\n$marker"),
        )
    }

    @Test fun okHttpWithNoChainToFind_isReported() {
        assertEquals(
            "the interceptor chain was not found in its code",
            whyLeft("const-string v0, \"Too many follow-up requests: \""),
        )
    }

    private fun dexOf(code: String) = folder.assemble(type("La/a;", body = method(code)))

    private fun codeOf(code: String) = appOf(dexOf(code)).codeIn("La/a;").single()

    private fun whyLeft(code: String) = (OkHttpProfile.resolve(appOf(dexOf(code))).single() as Resolution.LeftAlone).why

    private fun hook(owner: String, name: String) = appOf(probe).hook("okhttp/$owner", name)

    private fun woven(source: String, patch: (Code) -> Patch): List<Code> {
        val dex = dexOf(source)
        val placements = Placements(listOf(patch(appOf(dex).codeIn("La/a;").single())))
        val hierarchy = Hierarchy(dex.classes)
        val bytes = DexWeaver(
            hierarchy,
            Hooks(probe, hierarchy),
            placements,
            DexCache(folder.newFolder()),
        ).weave(dex).single()
        return appOf(Dex("woven", bytes)).codeIn("La/a;")
    }

    private fun use(register: String) = "invoke-static {$register}, La/b;->use(Ljava/lang/Object;)V"

    private companion object {
        const val MAKE = "invoke-static {}, La/b;->make()Ljava/lang/Object;"
    }
}
