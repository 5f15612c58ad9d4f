package dev.backcourt.weaver.volley

import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.missing
import dev.backcourt.weaver.resolve.theOnly

/** How to ask a request for its URL, its method and the rest. Each is learnt from a place where Volley asks. */
internal class Request(private val markers: Markers, network: Network, dispatchers: Dispatchers) : Part {
    private val app = markers.app
    private val type = markers.request
    private val stackCode = network.stackCode

    /** `toString`, which gives `[ ] https://example.org/ 0x1f NORMAL 1`. */
    private val description: Code = app.codeIn(type).filter { it.indicesOf("[ ] ").isNotEmpty() }
        .theOnly("Request.toString")
    private val described = app.readingsIn(description, type).filter { it.steps.size == 1 }
    private val url = described.filter { it.type == Markers.STRING }.ifEmpty { null }?.theOnly("a request's URL")

    /** The origins of the key by which equal requests are known. */
    private val keys: List<Pair<Code, Int?>> = dispatchers.joins.flatMap { (code, _) ->
        code.indices.filter { code.callAt(it)?.name == "containsKey" }.map { code to code.operandOrigins(it).last() }
    }
    private val cacheKey = keys.mapNotNull { (code, key) -> app.readingAt(code, key, type) }.distinct()
        .singleOrNull { it.type == Markers.STRING }

    /** What the stack asks before it chooses a method. */
    private val choices: List<Reading> = stackCode.flatMap { code ->
        code.indices.filter { namesMethod(code, it) }.flatMap(code::guardsOf).flatMap(code::testedAt)
            .mapNotNull { app.readingAt(code, it, type) }
    }.distinct()
    private val method = (choices + numbersInCacheKey()).filter { it.isInt && it.steps.size == 1 }
        .ifEmpty { null }?.theOnly("a request's method")
    private val postBody = choices.singleOrNull { it.type == BYTES }

    override val patches = emptyList<Patch>()

    override val symbols = mapOf(
        "owner" to app.readingsIn(markers.finish, type).filter(::isQueue).theOnly("a request's queue"),
        "url" to url,
        "description" to if (url == null) plainDescription() else null,
        "method" to method,
        "onlyMethod" to if (method == null) onlyMethod() else null,
        "postBody" to postBody,
        "body" to stackCode.flatMap { app.readingsIn(it, type) }.distinct()
            .singleOrNull { it.type == BYTES && it != postBody },
        "cacheKey" to cacheKey,
        "hasOneCacheKey" to true.takeIf { keys.isNotEmpty() && keys.all { (code, key) -> code.textAt(key) != null } },
        "priority" to described.singleOrNull { app.hierarchy[it.type]?.superclass == "Ljava/lang/Enum;" },
    )

    /** R8 may load a text long before the call that uses it. */
    private fun namesMethod(code: Code, index: Int): Boolean {
        val used = if (code.callAt(index) == null) listOf(index) else code.operandOrigins(index)
        return used.any { code.textAt(it) in METHOD_TEXTS }
    }

    private fun isQueue(reading: Reading) = reading.steps.size == 1 &&
        app.hierarchy[reading.type]?.instanceFields?.any { it.type.endsWith("BlockingQueue;") } == true

    /** R8 puts a URL that all requests share into the code. */
    private fun plainDescription(): Reading {
        val declared = app.hierarchy.withSubtypes(type).flatMap(app::codeIn).filter { it.reference.name == "toString" }
        if (declared != listOf(description)) missing("a request's URL")
        return Reading(listOf(Reading.Step(type, "toString()", Markers.STRING)))
    }

    /** Likewise a method. The stack then has no choice left. */
    private fun onlyMethod(): String {
        val named = stackCode.flatMap { code ->
            code.indices.filter { code.callAt(it)?.name == "setRequestMethod" }
                .map { code.textAt(code.operandOrigins(it).last()) }
        }
        return named.distinct().singleOrNull()?.takeIf { choices.isEmpty() } ?: missing("a request's method")
    }

    /** Since Volley 1.1.1 the key of a write starts with its method, which helps where the stack is the app's own. */
    private fun numbersInCacheKey(): List<Reading> = app.codeIn(type)
        .filter { code -> cacheKey?.steps?.singleOrNull()?.name == "${code.reference.name}()" }
        .flatMap { code ->
            code.indices.filter { "${code.callAt(it)}" == "Ljava/lang/Integer;->toString(I)Ljava/lang/String;" }
                .mapNotNull { app.readingAt(code, code.operandOrigins(it).single(), type) }
        }

    private companion object {
        const val BYTES = "[B"
        val METHOD_TEXTS = setOf("GET", "POST", "PUT", "DELETE", "HEAD", "PATCH", "Unknown method type.")
    }
}
