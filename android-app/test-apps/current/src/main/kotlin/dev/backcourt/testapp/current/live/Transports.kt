package dev.backcourt.testapp.current.live

import okhttp3.OkHttpClient
import okhttp3.Request
import okhttp3.Response
import okhttp3.ResponseBody
import okhttp3.WebSocket
import okhttp3.WebSocketListener
import okhttp3.sse.EventSource
import okhttp3.sse.EventSourceListener
import okhttp3.sse.EventSources
import okio.ByteString
import retrofit2.Call
import retrofit2.Retrofit
import retrofit2.http.GET
import retrofit2.http.Header
import retrofit2.http.Streaming
import retrofit2.http.Url
import java.io.BufferedReader
import java.io.IOException
import java.io.InputStream
import java.net.HttpURLConnection
import java.net.URL
import java.net.URLConnection
import java.util.concurrent.TimeUnit.MILLISECONDS
import kotlin.concurrent.thread

private const val LAST_EVENT_ID = "Last-Event-ID"
private const val NORMAL_CLOSURE = 1000

fun transportFor(options: Options): Transport {
    val client = OkHttpClient.Builder()
        .pingInterval(options.pingIntervalMs, MILLISECONDS)
        .readTimeout(options.readTimeoutMs, MILLISECONDS)
        .build()
    if (options.url.startsWith("ws")) return webSocket(client, options)
    return when (options.reader) {
        "sse" -> eventSource(client, options.url)
        "retrofit" -> retrofit(client, options.url)
        "urlconnection" -> urlConnection(options)
        "reflection" -> reflection(options.url)
        "nobody" -> unread(client, options.url)
        else -> throw IllegalArgumentException("The live screen has no reader ${options.reader}.")
    }
}

private fun webSocket(client: OkHttpClient, options: Options) = Transport { _, listener ->
    val events = object : WebSocketListener() {
        override fun onOpen(webSocket: WebSocket, response: Response) = listener.onOpen()

        override fun onMessage(webSocket: WebSocket, text: String) = listener.onMessage(text)

        override fun onMessage(webSocket: WebSocket, bytes: ByteString) = listener.onMessage("0x${bytes.hex()}")

        override fun onClosing(webSocket: WebSocket, code: Int, reason: String) {
            if (options.ignoresClose) listener.onClosed("$code $reason") else webSocket.close(NORMAL_CLOSURE, null)
        }

        override fun onClosed(webSocket: WebSocket, code: Int, reason: String) = listener.onClosed("$code $reason")

        override fun onFailure(webSocket: WebSocket, t: Throwable, response: Response?) = listener.onFailure(t)
    }
    val socket = client.newWebSocket(Request.Builder().url(options.url).build(), events)
    object : Connection {
        override fun send(text: String) {
            socket.send(text)
        }

        override fun close() {
            socket.close(NORMAL_CLOSURE, "bye")
        }
    }
}

private fun eventSource(client: OkHttpClient, url: String) = Transport { lastEventId, listener ->
    val events = object : EventSourceListener() {
        override fun onOpen(eventSource: EventSource, response: Response) = listener.onOpen()

        override fun onEvent(eventSource: EventSource, id: String?, type: String?, data: String) =
            listener.onMessage(data, id)

        override fun onClosed(eventSource: EventSource) = listener.onClosed("")

        override fun onFailure(eventSource: EventSource, t: Throwable?, response: Response?) =
            listener.onFailure(t ?: IOException("HTTP ${response?.code}"))
    }
    val request = Request.Builder().url(url)
    lastEventId?.let { request.header(LAST_EVENT_ID, it) }
    closedBy(EventSources.createFactory(client).newEventSource(request.build(), events)::cancel)
}

private interface EventsApi {
    @Streaming
    @GET
    fun events(@Url url: String, @Header(LAST_EVENT_ID) lastEventId: String?): Call<ResponseBody>
}

private fun retrofit(client: OkHttpClient, url: String): Transport {
    val retrofit = Retrofit.Builder().baseUrl("https://api.example.com/").client(client).build()
    val api = retrofit.create(EventsApi::class.java)
    return Transport { lastEventId, listener ->
        val call = api.events(url, lastEventId)
        readOnThread(listener) { call.execute().body()?.byteStream() ?: throw IOException("No stream") }
        closedBy(call::cancel)
    }
}

private fun urlConnection(options: Options) = Transport { lastEventId, listener ->
    val connection = URL(options.url).openConnection() as HttpURLConnection
    connection.readTimeout = options.readTimeoutMs.toInt()
    lastEventId?.let { connection.setRequestProperty(LAST_EVENT_ID, it) }
    readOnThread(listener) { connection.inputStream }
    closedBy { thread { connection.disconnect() } }
}

/** Stands for a client that no adapter follows. */
private fun reflection(url: String) = Transport { _, listener ->
    val connection = URL::class.java.getMethod("openConnection").invoke(URL(url)) as HttpURLConnection
    readOnThread(listener) { URLConnection::class.java.getMethod("getInputStream").invoke(connection) as InputStream }
    closedBy { thread { connection.disconnect() } }
}

private fun unread(client: OkHttpClient, url: String) = Transport { _, listener ->
    var response: Response? = null
    thread {
        response = client.newCall(Request.Builder().url(url).build()).execute()
        listener.onOpen()
    }
    closedBy { thread { response?.close() } }
}

private fun closedBy(action: () -> Unit) = object : Connection {
    override fun close() = action()
}

private fun readOnThread(listener: Listener, open: () -> InputStream) = thread(name = "live-reader") {
    try {
        open().bufferedReader().use {
            listener.onOpen()
            readEvents(it, listener)
        }
        listener.onClosed("")
    } catch (error: IOException) {
        listener.onFailure(error)
    }
}

/** An event of several lines is cut to its last. */
private fun readEvents(lines: BufferedReader, listener: Listener) {
    var id: String? = null
    var data: String? = null
    for (line in lines.lineSequence()) {
        if (line.startsWith("id:")) id = line.removePrefix("id:").trim()
        if (line.startsWith("data:")) data = line.removePrefix("data:").trim()
        if (line.isNotEmpty()) continue
        data?.let { listener.onMessage(it, id) }
        data = null
    }
}
