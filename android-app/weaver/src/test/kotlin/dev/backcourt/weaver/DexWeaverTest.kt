package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction
import com.android.tools.smali.dexlib2.iface.instruction.RegisterRangeInstruction
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import dev.backcourt.weaver.resolve.Resolution
import org.junit.Assert.assertEquals
import org.junit.Assert.assertSame
import org.junit.Assert.assertThrows
import org.junit.Rule
import org.junit.Test
import org.junit.rules.TemporaryFolder

class DexWeaverTest {
    @get:Rule val folder = TemporaryFolder()

    @Test fun callOnASubtype_isSwapped() {
        val pool = type("Lapp/Pool;", "Lcom/android/volley/toolbox/ByteArrayPool;")
        val caller = type("Lapp/Main;", body = method("invoke-virtual/range {v0 .. v1}, Lapp/Pool;->getBuf(I)[B"))
        assertEquals(listOf("invoke-static/range PoolHooks.getBuf"), calls(pool, caller))
    }

    @Test fun superCall_isSwappedOnlyWhereNothingOverridesTheMethod() {
        val parent = "Ljava/util/Timer;"
        val call = "invoke-super {p0}, $parent->cancel()V"
        val timer = type("Lapp/Retries;", parent, method(call))
        assertEquals(listOf("invoke-static TimerHooks.cancel"), calls(timer))
        val below = type("Lapp/Logged;", "Lapp/Retries;", method("", "cancel()V"))
        assertEquals(listOf("invoke-super Timer.cancel"), calls(timer, below))
        val overriding = assemble(type("Lapp/Retries;", parent, method(call, "cancel()V")))
        assertSame(overriding.bytes, weave(overriding).single())
    }

    @Test fun staticCallOnASubclass_isSwappedUnlessThatHidesIt() {
        val caller = type("Lapp/Main;", body = method("invoke-static {v0, v1}, Lapp/Child;->sleep(J)V"))
        val child = type("Lapp/Child;", "Lapp/Poller;")
        assertEquals(
            listOf("invoke-static SleepHooks.sleep"),
            calls(caller, child, type("Lapp/Poller;", "Ljava/lang/Thread;")),
        )
        val hiding = type("Lapp/Poller;", "Ljava/lang/Thread;", method("", "static sleep(J)V"))
        assertEquals(listOf("invoke-static Child.sleep"), calls(caller, child, hiding))
    }

    @Test fun protectedMethod_isSwappedOnlyInVolleysPackage() {
        val body = method("invoke-virtual {v0, v1}, Lcom/android/volley/Request;->deliverResponse(Ljava/lang/Object;)V")
        assertEquals(
            listOf("invoke-static BackcourtHooks.deliverResponse"),
            calls(type("Lcom/android/volley/Delivery;", body = body)),
        )
        assertEquals(listOf("invoke-virtual Request.deliverResponse"), calls(type("Lapp/Main;", body = body)))
    }

    @Test fun entryHook_getsTheParameterRegisters() {
        val request = type("Lcom/android/volley/Request;", body = method("", "addMarker(Ljava/lang/String;)V"))
        val first = instructions(weave(assemble(request))).first() as RegisterRangeInstruction
        assertEquals(listOf(3, 2), listOf(first.startRegister, first.registerCount))
    }

    @Test fun entryHookOfAPlatformType_isInTheAppsOverride() {
        val body = method("", "onStartJob(Landroid/app/job/JobParameters;)V")
        val base = type("Lapp/Base;", "Landroid/app/job/JobService;")
        assertEquals(
            listOf("invoke-static/range JobHooks.onStartJob"),
            calls(type("Lapp/Sync;", "Lapp/Base;", body), base),
        )
        assertEquals(emptyList<String>(), calls(type("Lapp/Namesake;", body = body)))
    }

    @Test fun newDate_isSteppedButASuperCallIsNot() {
        val call = "invoke-direct {v0}, Ljava/util/Date;-><init>()V"
        assertEquals(
            listOf("invoke-direct Date.<init>", "invoke-static ClockHooks.step"),
            calls(type("Lapp/Main;", body = method(call))),
        )
        assertEquals(
            listOf("invoke-direct Date.<init>"),
            calls(type("Lapp/Day;", "Ljava/util/Date;", method(call, "constructor <init>()V"))),
        )
    }

    @Test fun component_startsTheProbe() {
        assertEquals(
            listOf("invoke-static Probe.start"),
            calls(type("Lapp/Sync;", "Landroid/app/IntentService;", method("", "constructor <init>()V"))),
        )
    }

    @Test fun renamedPinCheck_returnsAtOnceUnlessItWasInlined() {
        val refusal = "const-string v0, \"Certificate pinning failure!\""

        fun firstOpcode(code: String): String {
            val pinner = type("La/b;", body = method(code, "a(Ljava/lang/String;La/c;)V"))
            return instructions(weave(assemble(pinner))).first().opcode.name
        }
        assertEquals("return-void", firstOpcode(refusal))
        assertEquals(
            "const-string",
            firstOpcode("$refusal\ninvoke-virtual {v1}, Ljavax/net/ssl/SSLSocket;->startHandshake()V"),
        )
    }

    @Test fun fullDex_isSplitWithNoClassLost() {
        val clock = "invoke-static {}, Ljava/lang/System;->currentTimeMillis()J\n" +
            "invoke-direct {v0}, Ljava/util/Date;-><init>()V"
        val methods = List(16_383) { ".method public native m$it()V\n.end method" }.joinToString("\n")
        val filler = Array(4) { type("Lapp/Part$it;", body = methods) }
        val main = type("Lapp/Main;", body = method(clock) + ".method public native last()V\n.end method")
        val dex = assemble(*filler, main)
        assertEquals(65_536, dex.file.methodSection.size)

        val parts = weave(dex).map { Dex("part", it) }
        assertEquals(2, parts.size)
        assertEquals(dex.classes.map { it.type }.toSet(), parts.flatMap { it.classes }.map { it.type }.toSet())
    }

    @Test fun renamedVolleyThatCannotBeFollowed_isLeftAlone() {
        val minified = assemble(type("La/b;", body = method("const-string v0, \"network-queue-take\"")))
        assertEquals("La/b;", (clientsOf(minified).resolutions.single() as Resolution.LeftAlone).place)
    }

    @Test fun noClient_isNoError() {
        assertEquals(emptyList<Resolution>(), clientsOf(assemble(type("Lapp/Main;"))).resolutions)
    }

    @Test fun codeWovenByTheFirstRelease_getsTheCurrentProbe() {
        val released = Dex("classes2.dex", javaClass.getResource("/released-probe.dex")!!.readBytes())
        val app = assemble(type("Lcom/android/volley/Request;", body = method("", "addMarker(Ljava/lang/String;)V")))
        val code = replaceProbe(listOf(app, released), Hierarchy(app.classes + released.classes), probe)
        assertEquals(listOf(app.bytes, probe.bytes), code.dexFiles)
        assertEquals(false, code.hasTimerHooks)
    }

    @Test fun codeWovenWithOtherHooks_isRefused() {
        val other = assemble(type(Hooks.PROBE))
        assertThrows(BadInput::class.java) { replaceProbe(listOf(other), Hierarchy(other.classes), probe) }
    }

    private fun assemble(vararg sources: String) = folder.assemble(*sources)

    private fun clientsOf(dex: Dex) = Clients(appOf(dex))

    private fun weave(dex: Dex) =
        DexWeaver(Hooks(probe, Hierarchy(dex.classes)), Placements(clientsOf(dex).patches)).weave(dex)

    private fun instructions(parts: List<ByteArray>) =
        parts.flatMap { Dex("woven", it).classes }.flatMap { it.methods }.flatMap { it.implementation!!.instructions }

    private fun calls(vararg sources: String) =
        instructions(weave(assemble(*sources))).filterIsInstance<ReferenceInstruction>().map {
            val target = it.reference as MethodReference
            "${it.opcode.name} ${target.definingClass.substringAfterLast('/').dropLast(1)}.${target.name}"
        }
}
