package dev.backcourt.testapp.current.live

import android.os.Bundle

/** The extras of [LiveActivity]. A command line may give any of them as text. */
class Options(private val extras: Bundle) {
    /** A `ws:` or `wss:` address is a WebSocket, and any other an event stream. */
    val url = text("url") ?: "wss://api.example.com/live"

    /** Who reads an event stream: `sse`, `retrofit`, `urlconnection`, `reflection`, or `nobody`, which only opens it. */
    val reader = text("reader") ?: "sse"

    /** After a failure or the server's close: `never`, `tight` for at once, or `backoff` for 1 s, 2 s, 4 s and so on. */
    val reconnect = text("reconnect") ?: "never"

    /** The way of a message to the screen: `main`, `coroutine`, `executor`, `slow`, or `blocked`, which never ends. */
    val handling = text("handling") ?: "main"

    /** Whether to answer each message of a WebSocket with `got MESSAGE`, once it is on the screen. */
    val acknowledges = text("acknowledge") == "true"

    /** Whether to leave the server's close frame unanswered, as an app does that has no `onClosing`. */
    val ignoresClose = text("ignoreClose") == "true"
    val crashesOnFailure = text("crashOnFailure") == "true"
    val pingIntervalMs = text("pingIntervalMs")?.toLong() ?: 0
    val readTimeoutMs = text("readTimeoutMs")?.toLong() ?: 0

    @Suppress("DEPRECATION")
    private fun text(name: String) = extras.get(name)?.toString()
}
