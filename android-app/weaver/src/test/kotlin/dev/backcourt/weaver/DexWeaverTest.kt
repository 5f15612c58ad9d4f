package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.iface.instruction.ReferenceInstruction
import com.android.tools.smali.dexlib2.iface.instruction.RegisterRangeInstruction
import com.android.tools.smali.dexlib2.iface.reference.MethodReference
import dev.backcourt.weaver.resolve.Resolution
import org.junit.Assert.assertEquals
import org.junit.Assert.assertThrows
import org.junit.Rule
import org.junit.Test
import org.junit.rules.TemporaryFolder

private const val NOW = "invoke-static {}, Ljava/lang/System;->currentTimeMillis()J"

class DexWeaverTest {
    @get:Rule val folder = TemporaryFolder()
    private val cache by lazy { folder.newFolder() }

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
        assertEquals(emptyList<ByteArray>(), weave(overriding))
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
        val first = instructions(assemble(request)).first() as RegisterRangeInstruction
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
            return instructions(assemble(pinner)).first().opcode.name
        }
        assertEquals("return-void", firstOpcode(refusal))
        assertEquals(
            "const-string",
            firstOpcode("$refusal\ninvoke-virtual {v1}, Ljavax/net/ssl/SSLSocket;->startHandshake()V"),
        )
    }

    @Test fun copiesThatOverflowADex_areSplitWithNoClassLost() {
        val clock = method("$NOW\ninvoke-direct {v0}, Ljava/util/Date;-><init>()V")
        val methods = List(16_382) { ".method public native m$it()V\n.end method" }.joinToString("\n")
        val filler = Array(4) { type("Lapp/Part$it;", body = clock + methods) }
        val dex = assemble(*filler, type("Lapp/Main;", body = clock + ".method public native last()V\n.end method"))
        assertEquals(65_536, dex.file.methodSection.size)

        val parts = weave(dex)
        assertEquals(2, parts.size)
        assertEquals(dex.classes.map { it.type }.toSet(), typesIn(parts).toSet())
    }

    @Test fun onlyPatchedClasses_areCopied() {
        val dex = assemble(type("Lapp/Plain;", body = method("")), type("Lapp/Timed;", body = method(NOW)))
        assertEquals(listOf("Lapp/Timed;"), typesIn(weave(dex)))
    }

    @Test fun classThatAnEarlierDexHides_isNotCopied() {
        val first = assemble(type("Lapp/Twin;"))
        val second = assemble(type("Lapp/Twin;", body = method(NOW)))
        assertEquals(listOf("Lapp/Twin;"), typesIn(weave(second)))
        assertEquals(emptyList<ByteArray>(), weave(second, Hierarchy(first.classes + second.classes)))
    }

    @Test fun keptCopies_surviveAChangeThatDoesNotBearOnThem() {
        val library = assemble(type("Llib/Timed;", body = method(NOW)))
        weave(library)
        weave(library, Hierarchy(assemble(type("Lapp/Poller;", "Ljava/lang/Thread;")).classes + library.classes))
        assertEquals(1, cache.list()!!.size)
    }

    @Test fun keptCopies_giveWayWhenAnotherDexChangesWhatIsHooked() {
        val timer = "Ljava/util/Timer;"
        val library = assemble(
            type("Llib/Retries;", timer, method("$NOW\ninvoke-super {p0}, $timer->cancel()V")),
            type("Llib/Sleeper;", body = method("$NOW\ninvoke-static {v0, v1}, Lapp/Own;->sleep(J)V")),
        )

        fun hooksWithParent(parent: String): Set<String> {
            val app = assemble(type("Lapp/Own;", parent, method("", "cancel()V")))
            val copies = weave(library, Hierarchy(app.classes + library.classes)).single()
            return Dex("woven", copies).file.methodSection.filter {
                "/probe/" in it.definingClass
            }.map { it.name }.toSet()
        }
        assertEquals(setOf("currentTimeMillis", "cancel"), hooksWithParent(timer))
        assertEquals(setOf("currentTimeMillis"), hooksWithParent("Llib/Retries;"))
        assertEquals(setOf("currentTimeMillis", "cancel", "sleep"), hooksWithParent("Ljava/lang/Thread;"))
    }

    @Test fun callBehindTables_isFound() {
        // Read as instructions, each table's last bytes would swallow the call.
        for (table in listOf(
            ".array-data 1\n0x0 0x0 0x18\n.end array-data" to "fill-array-data",
            ".packed-switch 0x180000\n:call\n.end packed-switch" to "packed-switch",
            ".sparse-switch\n0x180000 -> :call\n.end sparse-switch" to "sparse-switch",
        )) {
            val code = "${table.second} v0, :table\ngoto :call\n:table\n${table.first}\n:call\n$NOW"
            assertEquals(listOf("Lapp/Main;"), typesIn(weave(assemble(type("Lapp/Main;", body = method(code))))))
        }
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

    private fun weave(dex: Dex, hierarchy: Hierarchy = Hierarchy(dex.classes)) =
        DexWeaver(hierarchy, Hooks(probe, hierarchy), Placements(clientsOf(dex).patches), DexCache(cache)).weave(dex)

    private fun typesIn(parts: List<ByteArray>) = parts.flatMap { Dex("woven", it).classes }.map { it.type }

    /** Of the classes that Android would load. */
    private fun instructions(dex: Dex) = (weave(dex).map { Dex("woven", it) } + dex).flatMap { it.classes }
        .distinctBy { it.type }.flatMap { it.methods }.flatMap { it.implementation!!.instructions }

    private fun calls(vararg sources: String) =
        instructions(assemble(*sources)).filterIsInstance<ReferenceInstruction>().map {
            val target = it.reference as MethodReference
            "${it.opcode.name} ${target.definingClass.substringAfterLast('/').dropLast(1)}.${target.name}"
        }
}
