package dev.backcourt.testapp.current.live

import android.os.Handler
import android.os.Looper
import android.util.Log
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.MainScope
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executors

private const val FIRST_PAUSE_MS = 1000L
private const val LONGEST_PAUSE_MS = 60_000L
private const val SLOW_MS = 400L

/** Keeps a stream connected. Its state belongs to the main thread. All that it shows is logged under the tag backcourt. */
class Feed(
    private val options: Options,
    private val showState: (String) -> Unit,
    private val showMessage: (String) -> Unit,
) {
    private val transport = transportFor(options)
    private val main = Handler(Looper.getMainLooper())
    private val executor = Executors.newSingleThreadExecutor()
    private val inbox = Channel<String>(Channel.UNLIMITED)
    private val reconnect = Runnable(::connect)
    private var connection: Connection? = null
    private var isWanted = false
    private var pauseMs = FIRST_PAUSE_MS

    @Volatile
    private var lastEventId: String? = null

    init {
        MainScope().launch(Dispatchers.Default) {
            for (text in inbox) withContext(Dispatchers.Main) { show(text) }
        }
    }

    fun connect() {
        isWanted = true
        enter("connecting")
        connection = transport.open(lastEventId, Events())
    }

    fun send(text: String) {
        connection?.send(text)
    }

    fun close() {
        isWanted = false
        main.removeCallbacks(reconnect)
        connection?.close()
    }

    private fun enter(state: String) {
        Log.i("backcourt", "state $state")
        showState(state)
    }

    private fun show(text: String) {
        // Only a message shows that the server is well, as one that is not may still take the connection.
        pauseMs = FIRST_PAUSE_MS
        Log.i("backcourt", "message $text")
        showMessage(text)
        if (options.acknowledges) send("got $text")
    }

    private fun ended(state: String) {
        enter(state)
        if (!isWanted) return
        when (options.reconnect) {
            "tight" -> connect()

            "backoff" -> {
                main.postDelayed(reconnect, pauseMs)
                pauseMs = minOf(2 * pauseMs, LONGEST_PAUSE_MS)
            }
        }
    }

    private inner class Events : Listener {
        override fun onOpen() {
            main.post { enter("open") }
        }

        override fun onMessage(text: String, id: String?) {
            if (id != null) lastEventId = id
            if (options.handling == "slow") Thread.sleep(SLOW_MS)
            when (options.handling) {
                "coroutine" -> inbox.trySend(text)
                "executor" -> executor.execute { main.post { show(text) } }
                "blocked" -> CountDownLatch(1).await()
                else -> main.post { show(text) }
            }
        }

        override fun onClosed(how: String) {
            main.post { ended("closed $how".trim()) }
        }

        override fun onFailure(error: Throwable) {
            main.post {
                if (options.crashesOnFailure && isWanted) throw IllegalStateException("The live feed failed", error)
                ended("failed ${error.javaClass.simpleName}")
            }
        }
    }
}
