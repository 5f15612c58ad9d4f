package dev.backcourt.sample.api

import com.android.volley.Request.Method
import com.android.volley.Response.ErrorListener
import com.android.volley.Response.Listener
import dev.backcourt.sample.auth.AuthenticatedRequest
import dev.backcourt.sample.auth.TokenAuthenticator
import dev.backcourt.sample.net.Body
import dev.backcourt.sample.net.ForcedCacheRequest
import dev.backcourt.sample.net.GsonRequest
import dev.backcourt.sample.net.Http
import dev.backcourt.sample.net.TextRequest
import java.util.UUID

/** The club's web API. Listeners run on the main thread, and never before the call has returned. */
open class Api(private val baseUrl: String, private val http: Http, private val auth: TokenAuthenticator) {
    open fun url(path: String) = baseUrl + path

    open fun feed(onResult: Listener<Feed?>, onError: ErrorListener) =
        http.send(GsonRequest(Method.GET, url("/feed"), Feed::class.java, onResult, onError, CLIENT))

    /** The booking system forbids caching, yet a list from this morning beats an empty screen. */
    fun courts(onResult: Listener<Courts?>, onError: ErrorListener) =
        http.send(ForcedCacheRequest(url("/courts"), Courts::class.java, onResult, onError))

    open fun notice(onResult: Listener<String>, onError: ErrorListener) =
        http.send(TextRequest(url("/notice"), onResult, onError))

    open fun cheer(postId: Int, onDone: () -> Unit, onError: ErrorListener) =
        command(Method.POST, "/posts/$postId/cheers", onDone, onError)

    /** The count goes in the query, because Volley never sends the body of a DELETE. */
    open fun withdrawCheer(postId: Int, onDone: () -> Unit, onError: ErrorListener) =
        command(Method.DELETE, "/posts/$postId/cheers?count=1", onDone, onError)

    fun profile(onResult: Listener<Profile?>, onError: ErrorListener) =
        http.send(AuthenticatedRequest(auth, Method.GET, url("/me"), Profile::class.java, onResult, onError))

    fun tally(of: String, onResult: Listener<Tally?>, onError: ErrorListener) =
        http.send(AuthenticatedRequest(auth, Method.GET, url("/me/$of"), Tally::class.java, onResult, onError))

    fun upload(photo: Body, onResult: Listener<Upload?>, onError: ErrorListener) =
        create("/photos", photo, Upload::class.java, onResult, onError)

    fun publish(draft: Draft, onResult: Listener<Post?>, onError: ErrorListener) =
        create("/posts", Body.json(draft), Post::class.java, onResult, onError)

    /** Volley retries a write and Android resends one. The key lets the server tell that it is the same write. */
    protected open fun writeHeaders() = CLIENT + ("Idempotency-Key" to UUID.randomUUID().toString())

    private fun command(method: Int, path: String, onDone: () -> Unit, onError: ErrorListener) =
        http.send(GsonRequest(method, url(path), Any::class.java, { onDone() }, onError, writeHeaders()))

    private fun <T : Any> create(
        path: String,
        body: Body,
        type: Class<T>,
        onResult: Listener<T?>,
        onError: ErrorListener,
    ) = http.send(AuthenticatedRequest(auth, Method.POST, url(path), type, onResult, onError, writeHeaders(), body))

    private companion object {
        val CLIENT = mapOf("X-Client" to "courtside/1.0")
    }
}
