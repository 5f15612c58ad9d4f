package dev.backcourt.sample.lab

import android.graphics.Bitmap
import android.widget.ImageView.ScaleType
import com.android.volley.DefaultRetryPolicy
import com.android.volley.Request.Method
import com.android.volley.Response.Listener
import com.android.volley.toolbox.ImageRequest
import com.android.volley.toolbox.JsonArrayRequest
import com.android.volley.toolbox.JsonObjectRequest
import dev.backcourt.sample.api.Court
import dev.backcourt.sample.net.Body
import dev.backcourt.sample.net.ForcedCacheRequest
import dev.backcourt.sample.net.GsonRequest

/** One request of each type, and the retry policies. */
class RequestExperiments(private val client: LabClient) : Experiments {
    private val onCourt = Listener<Court?> { client.report("Court: ${it?.name}") }

    override val title = "Requests"

    override val buttons = with(client) {
        mapOf<String, (String) -> Unit>(
            "String" to { send(stringRequest()) },
            "JSON object" to { send(JsonObjectRequest(url, { report("Object: $it") }, onError)) },
            "JSON array" to { send(JsonArrayRequest(url, { report("Array of ${it.length()}") }, onError)) },
            "Image" to { maxSize -> send(imageRequest(maxSize.toIntOrNull() ?: 0)) },
            "Gson" to {
                send(GsonRequest(Method.GET, url, Court::class.java, onCourt, onError, mapOf("X-Lab" to "1")))
            },
            "Search" to { query -> send(searchRequest(query)) },
            "Default policy" to { send(stringRequest(), DefaultRetryPolicy()) },
            "Impatient" to { send(stringRequest(), DefaultRetryPolicy(400, 2, 0.5f)) },
        )
    }

    private fun searchRequest(query: String): ForcedCacheRequest<Court> {
        val body = Body.json(mapOf("q" to query))
        return ForcedCacheRequest("${client.url}/search", Court::class.java, onCourt, client.onError, body)
    }

    /** A [maxSize] of 0 keeps the natural size. Only then does Volley honour the config. */
    private fun imageRequest(maxSize: Int): ImageRequest {
        val onImage = Listener<Bitmap> { client.report("Image: ${it.width}x${it.height} ${it.config}") }
        val url = "${client.url}/image"
        return ImageRequest(url, onImage, maxSize, maxSize, ScaleType.FIT_CENTER, Bitmap.Config.RGB_565, client.onError)
    }
}
