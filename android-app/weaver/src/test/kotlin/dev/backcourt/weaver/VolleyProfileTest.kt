package dev.backcourt.weaver

import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.Resolution
import dev.backcourt.weaver.volley.VolleyProfile
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.rules.TemporaryFolder

class VolleyProfileTest {
    @get:Rule val folder = TemporaryFolder()

    private val volley = javaClass.getResource("/minified-volley.smali")!!.readText()

    @Test fun inlinedGetters_areReadAsFields() {
        val texts = hooked(volley).texts
        assertEquals("a.Request url java.lang.String", texts["url"])
        assertEquals("a.Request method byte", texts["method"])
        assertEquals("a.Response status int", texts["status"])
        assertEquals("a.Response error java.lang.Object", texts["error"])
    }

    @Test fun reorderedParameters_areFollowed() {
        val stack = hooked(volley).patches.filterIsInstance<Patch.Wrap>().single { it.target.name == "execute" }
        assertEquals(listOf(1) to 0, stack.arguments to stack.exchange?.argument)
    }

    @Test fun methodThatAllRequestsShare_isTakenFromTheStack() {
        val texts = hooked(without("iget-byte v0, p1, La/Request;->method:B\n  if-eqz v0, :end")).texts
        assertEquals(null to "POST", texts["method"] to texts["onlyMethod"])
    }

    @Test fun cancellingThatCannotBeFound_isNotClaimed() {
        assertTrue("showsCancelling" in hooked(volley).texts)
        assertFalse("showsCancelling" in hooked(without("iget-boolean v0, v1, La/Request;->cancelled:Z")).texts)
    }

    @Test fun cacheThatNeverHits_needsNoMarkerOfAHit() {
        val noHits = volley.replace("cache-hit-parsed", "other").replace("intermediate-response", "other")
        assertTrue(hooked(noHits).patches.any { it is Patch.Wrap && it.target.name == "parse" })
    }

    @Test fun twoTextsThatCouldBeTheUrl_leaveItAlone() {
        val prefix = "const-string v0, \"[ ] \""
        val two = volley.replace(prefix, "$prefix\niget-object v0, p0, La/Request;->other:Ljava/lang/String;")
        assertEquals(listOf("2 places in its code could be a request's URL"), reasons(two))
    }

    @Test fun missingShape_leavesItAloneAndIsNamed() {
        val missing = mapOf(
            "const/16 v1, 304" to "the call of its HTTP stack",
            "const-string v0, \"done\"" to "Request.finish",
            "const-string v0, \"add-to-queue\"" to "the marker add-to-queue",
            "const-string v0, \"POST\"" to "a request's method",
            "invoke-static {p2}, La/Parser;->parse(La/Raw;)La/Response;" to "Request.parseNetworkResponse",
            ".implements Ljava/lang/Comparable;" to "Request.addMarker",
        )
        for ((line, what) in missing) assertEquals(listOf("$what was not found in its code"), reasons(without(line)))
    }

    @Test fun eachCopy_isResolvedByItself() {
        val broken = without("const/16 v1, 304").replace("La/", "Lc/")
        val found = resolve(volley + volley.replace("La/", "Lb/") + broken)
        assertEquals(
            listOf("La/Dispatcher;" to true, "Lb/Dispatcher;" to true, "Lc/Dispatcher;" to false),
            found.map { it.place to (it is Resolution.Hooked) },
        )
    }

    @Test fun copiesThatShareAClass_areLeftAlone() {
        val second = classesOf(volley).filterNot { it.startsWith(".class public La/Response;") }.joinToString("")
            .replace(Regex("La/(?!Response)"), "Lb/")
        assertEquals(List(2) { "a minifier has merged its classes with another Volley's" }, reasons(volley + second))
    }

    @Test fun partlyKeptVolley_getsNoAnnotatedHook() {
        val kept = volley.replace("La/Request;", "Lcom/android/volley/Request;").replace("mark(", "addMarker(")
        val dex = assemble(kept)
        val clients = Clients(appOf(dex))

        fun volleyHooks(unsafe: List<String>) =
            Hooks(probe, Hierarchy(dex.classes), unsafe).patches().filter { "com/android/volley" in it }
        assertTrue(volleyHooks(emptyList()).any { "addMarker" in it })
        assertEquals(emptyList<String>(), volleyHooks(clients.unsafePackages))
        assertEquals("Lcom/android/volley/Request;", hooked(kept).types["request"])
    }

    private fun without(line: String) = volley.replace(line, "").also { assertTrue(line, it != volley) }

    private fun classesOf(smali: String) = smali.split(Regex("(?=\\.class )")).drop(1)

    private fun assemble(smali: String) = folder.assemble(*classesOf(smali).toTypedArray())

    private fun resolve(smali: String) = VolleyProfile.resolve(appOf(assemble(smali)))

    private fun reasons(smali: String) = resolve(smali).map { (it as? Resolution.LeftAlone)?.why }

    private fun hooked(smali: String): Resolution.Hooked {
        assertEquals(listOf(null), reasons(smali))
        return resolve(smali).single() as Resolution.Hooked
    }
}
