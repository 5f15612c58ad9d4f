package dev.backcourt.sample.api

import android.os.Handler
import android.os.Looper
import com.android.volley.ParseError
import com.android.volley.Response.ErrorListener
import com.android.volley.Response.Listener
import com.android.volley.TimeoutError
import com.android.volley.VolleyError
import com.android.volley.toolbox.ByteArrayPool
import com.android.volley.toolbox.RequestFuture
import dev.backcourt.sample.net.Body
import java.io.InputStream
import java.util.concurrent.ExecutionException
import java.util.concurrent.Executors
import java.util.concurrent.TimeUnit
import java.util.concurrent.TimeoutException

/** Publishes a post with a photo. Reading the photo needs a worker anyway, and there the steps can simply block. */
class Publisher(private val api: Api, private val pool: ByteArrayPool) {
    private val worker = Executors.newSingleThreadExecutor()
    private val mainThread = Handler(Looper.getMainLooper())

    fun publish(text: String, openPhoto: () -> InputStream, onResult: Listener<Post?>, onError: ErrorListener) =
        worker.execute {
            try {
                val photo = openPhoto().use { Body.file("photo", "photo.png", "image/png", it, pool) }
                api.publish(Draft(text, upload(photo)), onResult, onError)
            } catch (error: VolleyError) {
                mainThread.post { onError.onErrorResponse(error) }
            }
        }

    /** Never call this on the main thread: the result is delivered there, so the wait could only time out. */
    private fun upload(photo: Body): String {
        val future = RequestFuture.newFuture<Upload?>()
        api.upload(photo, future, future)
        try {
            return future.get(30, TimeUnit.SECONDS)?.path ?: throw ParseError()
        } catch (failure: ExecutionException) {
            throw failure.cause as VolleyError
        } catch (_: TimeoutException) {
            throw TimeoutError()
        }
    }
}
