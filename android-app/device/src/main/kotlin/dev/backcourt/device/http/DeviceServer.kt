package dev.backcourt.device.http

import com.sun.net.httpserver.HttpExchange
import com.sun.net.httpserver.HttpServer
import dev.backcourt.device.system.Refusal
import dev.backcourt.device.system.unsupported
import dev.backcourt.device.ui.FrameHistory
import org.json.JSONException
import org.json.JSONObject
import java.net.InetAddress
import java.net.InetSocketAddress
import java.util.UUID
import java.util.concurrent.Executors

/** A request's JSON body, and the parts of its path that the route's `*`s stood for. */
internal class RouteRequest(val body: JSONObject, val wildcards: List<String>) {
    fun text(name: String): String = body.getString(name)

    fun optionalText(name: String): String? = (body.opt(name) as? String)?.ifEmpty { null }

    fun optionalFlag(name: String): Boolean? = body.opt(name) as? Boolean

    fun texts(name: String): List<String> = body.getJSONArray(name).run { List(length(), ::getString) }
}

/** Handlers by method and path. A star in a path stands for any one segment. */
internal typealias Routes = Map<String, (RouteRequest) -> Any?>

/** The device's one port: the protocol of UiAutomator2's server, and under `/system` what adb would do. */
internal class DeviceServer {
    /** `/system` can install and so run any code, which other users of this machine must not be able to do. */
    val token = UUID.randomUUID().toString()

    private val routes = (SystemRoutes.all + UiRoutes().all).mapKeys { it.key.split('/') }
    private val server = HttpServer.create(InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0).apply {
        executor = Executors.newCachedThreadPool { Thread(it, "device-http") }
        createContext("/") { exchange -> exchange.use(::answer) }
        start()
    }

    val port: Int = server.address.port

    private fun answer(exchange: HttpExchange) {
        val path = "${exchange.requestMethod} ${exchange.requestURI.path}".trimEnd('/').split('/')
        val (status, value) = try {
            200 to dispatch(exchange, path)
        } catch (failure: Throwable) {
            val refusal = failure as? Refusal
                ?: Refusal(if (failure is JSONException) "invalid argument" else "unknown error", "$failure")
            val stack = if (failure is Refusal) "" else failure.stackTraceToString()
            refusal.httpStatus to mapOf("error" to refusal.code, "message" to refusal.message, "stacktrace" to stack)
        }
        val sessionId = path.getOrNull(2).takeIf { path.getOrNull(1) == "session" }
        val reply = mapOf("sessionId" to sessionId, "value" to value.takeUnless { it == Unit })
        val bytes = JSONObject(reply).toString().toByteArray()
        exchange.responseHeaders.set("Content-Type", "application/json; charset=utf-8")
        exchange.sendResponseHeaders(status, bytes.size.toLong())
        exchange.responseBody.write(bytes)
    }

    private fun dispatch(exchange: HttpExchange, path: List<String>): Any? {
        val body = exchange.requestBody.readAllBytes().decodeToString()
        val headers = exchange.requestHeaders
        val lacksToken = path.getOrNull(1) == "system" && headers.getFirst("Authorization") != token
        if ("Origin" in headers || lacksToken) {
            throw Refusal("unknown command", "This request is not from the harness that started the device.")
        }
        val (pattern, handler) = routes.entries.find { (pattern) ->
            pattern.size == path.size && pattern.indices.all { pattern[it] == "*" || pattern[it] == path[it] }
        } ?: unsupported("does not support ${path.joinToString("/")}")
        val wildcards = path.filterIndexed { index, _ -> pattern[index] == "*" }
        val onlyLooks = exchange.requestMethod == "GET" || path.last() in setOf("element", "elements")
        if (!onlyLooks) FrameHistory.noteInput()
        return handler(RouteRequest(JSONObject(body.ifBlank { "{}" }), wildcards))
    }
}
