package dev.backcourt.weaver.volley

import com.android.tools.smali.dexlib2.Opcode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.missing
import dev.backcourt.weaver.resolve.theOnly

/** What the cache's thread and the network's threads do between their markers. */
internal class Dispatchers(private val markers: Markers, private val response: String) : Part {
    private val app = markers.app

    /** Before Volley 1.1 the queue itself puts a request behind an equal one, in a `LinkedList`. */
    private val legacyJoins: List<Place> = markers.codeWith("add-to-queue").flatMap { code ->
        code.indices.filter { code.callAt(it)?.name == "add" && addsToNewList(code, it) }.map { Place(code, it) }
    }

    /** Where a request is made to wait for an equal one. */
    val joins: List<Place> = markers.placesOf("waiting-for-response").ifEmpty { legacyJoins }
        .ifEmpty { missing("the wait for an equal request") }

    private val softTtl = lifetimesBefore("cache-hit-refresh-needed").singleOrNull()

    /** `Cache.get` may be inlined before it, and has numbers of its own. */
    private val ttl = lifetimesBefore("cache-hit-expired").singleOrNull { it.second.owner == softTtl?.second?.owner }
    private val hasLifetimes = ttl != null && softTtl != null && ttl.second != softTtl.second

    /** The class of a cache entry. */
    val entry: String? = ttl?.second?.owner?.takeIf { hasLifetimes }

    override val patches = takes("cache-queue-take", "takingForCache") +
        takes(Markers.NETWORK_TAKE, "takingForNetwork") +
        legacyJoins.filter { it in joins }.map { observe(it, 1, "joined") } +
        listOfNotNull(ttl?.takeIf { hasLifetimes }?.let { observe(it.first, 0, "entry") }) +
        parser()

    override val symbols = mapOf(
        "ttl" to ttl?.second,
        "softTtl" to softTtl?.second,
        "entry" to before("network-cache-written").filter { it.code.isTest(it.index) }.flatMap { (code, test) ->
            code.testedAt(test).mapNotNull { app.readingAt(code, it, response) }
        }.distinct().singleOrNull { it.steps.size == 1 },
    ).filter { hasLifetimes }

    /** An `AsyncRequestQueue` logs the same markers from tasks, which are no threads. */
    private fun before(marker: String): List<Place> = markers.placesOf(marker).filter { isThread(it.code) }
        .flatMap { place -> markers.leadingTo(place).map { Place(place.code, it) } }

    private fun isThread(code: Code) =
        app.withParents(code.reference.definingClass).last().superclass == "Ljava/lang/Thread;"

    private fun addsToNewList(code: Code, call: Int) = code.operandsAt(call).size == 2 &&
        code.originsOf(call, code.operandsAt(call).first()).any { code.typeAt(it) == "Ljava/util/LinkedList;" }

    private fun observe(place: Place, operand: Int, hook: String) =
        Patch.Observe(place.site, listOf(place.code.operandsAt(place.index)[operand]), app.volleyHook(hook))

    /** The request that is marked comes from `take`, in this method or in the one that calls it. */
    private fun takes(marker: String, hook: String): List<Patch> = markers.placesOf(marker).flatMap { place ->
        val origin = markers.requestAt(place) ?: return@flatMap emptyList()
        if (origin >= 0) return@flatMap listOf(Place(place.code, origin))
        app.callersOf(place.code.reference).flatMap { caller ->
            caller.indices.filter { caller.callAt(it) == place.code.reference }
                .flatMap(caller::operandOrigins).filterNotNull().map { Place(caller, it) }
        }
    }.filter { it.code.callAt(it.index)?.name == "take" }
        .ifEmpty { missing("the thread that logs $marker") }.map { observe(it, 0, hook) }

    /** Each `long` that is read for a decision, here or in a test such as `isExpired`, and where that happens. */
    private fun lifetimesBefore(marker: String): List<Pair<Place, Reading>> = before(marker).flatMap { place ->
        val test = place.code.callAt(place.index)?.takeIf { it.returnType == "Z" }?.let(app::codeOf)
        val reads = test?.indices?.map { Place(test, it) } ?: listOf(place)
        reads.filter { it.code.opcodeAt(it.index) == Opcode.IGET_WIDE }
            .map { Reading(app.trace(it.code, it.index).second.steps.takeLast(1)) }
            .filter { test == null || place.code.argumentTypesAt(place.index).firstOrNull() == it.owner }
            .map { place to it }
    }

    /**
     * The call that returns a `Response`, on the way from the network and on the way from the cache. R8 removes the
     * latter where the cache never has an entry. The parser is then known by being given what the network returned.
     */
    private fun parser(): Patch {
        fun callsBefore(marker: String) = before(marker).filter { it.code.callAt(it.index)?.returnType == response }

        val fromCache = callsBefore("cache-hit-parsed").map { it.code.callAt(it.index) }
        val (parse, types) = callsBefore("network-parse-complete").filter { (code, call) ->
            val takesReply = code.operandOrigins(call).any { it != null && markers.takesRequest(code, it) }
            code.callAt(call) in fromCache || (fromCache.isEmpty() && takesReply)
        }.map { (code, call) -> code.callAt(call)!! to code.argumentTypesAt(call) }
            .theOnly("Request.parseNetworkResponse")
        val raw = types.indices.filter { types[it] != markers.request && types[it].startsWith("L") }
            .theOnly("what its parser is given")
        return Patch.Wrap(
            parse,
            null,
            listOf(raw),
            app.volleyHook("parsing"),
            app.volleyHook("parsed"),
            app.volleyHook("parserThrew"),
        )
    }
}
