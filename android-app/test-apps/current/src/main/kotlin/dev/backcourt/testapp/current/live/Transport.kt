package dev.backcourt.testapp.current.live

/** One connection of a stream. */
interface Connection {
    fun send(text: String) = Unit

    fun close()
}

/** Called on the client's own threads. */
interface Listener {
    fun onOpen()

    fun onMessage(text: String, id: String? = null)

    fun onClosed(how: String)

    fun onFailure(error: Throwable)
}

/** A way to open a stream. */
fun interface Transport {
    fun open(lastEventId: String?, listener: Listener): Connection
}
