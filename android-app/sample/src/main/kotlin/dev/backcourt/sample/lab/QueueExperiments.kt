package dev.backcourt.sample.lab

import com.android.volley.Request.Priority
import com.android.volley.Response.Listener
import com.android.volley.toolbox.RequestFuture
import com.android.volley.toolbox.StringRequest
import java.util.concurrent.ExecutionException
import java.util.concurrent.TimeUnit
import java.util.concurrent.TimeoutException
import kotlin.concurrent.thread

/** The queue's threads, order and cancellation, and waiting for a result. */
class QueueExperiments(private val client: LabClient) : Experiments {
    override val title = "Queue"

    override val buttons = with(client) {
        mapOf<String, (String) -> Unit>(
            "Twins" to { repeat(2) { send(stringRequest()) } },
            "Fill threads" to { (1..4).forEach { send(stringRequest("/busy/$it")) } },
            "Priorities" to { Priority.entries.forEach(::sendWith) },
            "Stop queue" to { queue.stop() },
            "Cancel all" to { queue.cancelAll { true } },
            "Wait on worker" to { thread(name = "lab-worker") { waitForResult(timeoutMs = 30_000) } },
            "Wait briefly" to { thread(name = "lab-worker") { waitForResult(timeoutMs = 300) } },
            "Wait on main" to { waitForResult(timeoutMs = 300) },
        )
    }

    /** Uncached, so that it is in the network queue, where priority counts, by the time this returns. */
    private fun sendWith(priority: Priority) {
        val name = priority.name.lowercase()
        val onText = Listener<String> { client.report("Got $name") }
        val request = object : StringRequest("${client.url}/priority/$name", onText, client.onError) {
            override fun getPriority() = priority
        }
        client.send(request.setShouldCache(false))
    }

    private fun waitForResult(timeoutMs: Long) {
        val future = RequestFuture.newFuture<String>()
        client.send(StringRequest(client.url, future, future))
        val outcome = try {
            "\"${future.get(timeoutMs, TimeUnit.MILLISECONDS)}\""
        } catch (_: TimeoutException) {
            "timed out"
        } catch (failure: ExecutionException) {
            failure.cause?.javaClass?.simpleName
        }
        client.report("Waited: $outcome")
    }
}
