package dev.backcourt.testapp.latework.time

import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import java.util.concurrent.Executors

/** Each dispatcher keeps its delays in another place: a thread of the library's, a Handler, an executor or an event loop. */
internal object Coroutines {
    @JvmStatic
    fun start(journey: Journey, dispatcher: String, way: String) {
        val block: suspend CoroutineScope.() -> Unit = {
            when (way) {
                "delay" -> delays(journey)
                "timeout" -> timeouts(journey)
                else -> throw journey.unknown()
            }
        }
        if (dispatcher == "blocking") {
            journey.inThread { runBlocking(block = block) }
        } else {
            CoroutineScope(dispatcherOf(journey, dispatcher)).launch(block = block)
        }
    }

    private fun dispatcherOf(journey: Journey, name: String): CoroutineDispatcher = when (name) {
        "default" -> Dispatchers.Default
        "io" -> Dispatchers.IO
        "main" -> Dispatchers.Main
        "executor" -> Executors.newSingleThreadExecutor().asCoroutineDispatcher()
        "scheduled" -> Executors.newScheduledThreadPool(1).asCoroutineDispatcher()
        else -> throw journey.unknown()
    }

    private suspend fun delays(journey: Journey) {
        delay(journey.ms(1))
        journey.mark("first")
        delay(journey.ms(2))
        journey.mark("second")
    }

    private suspend fun timeouts(journey: Journey) {
        withTimeout(journey.ms(3)) { delay(journey.ms(1)) }
        journey.mark("in time")
        try {
            withTimeout(journey.ms(1)) { delay(journey.ms(3)) }
            journey.mark("in time")
        } catch (_: TimeoutCancellationException) {
            // R8 renames the class.
            journey.mark("TimeoutCancellationException")
        }
    }
}
