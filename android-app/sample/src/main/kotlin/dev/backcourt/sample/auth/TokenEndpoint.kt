package dev.backcourt.sample.auth

import com.android.volley.DefaultRetryPolicy
import com.android.volley.Request
import com.android.volley.Request.Method
import com.android.volley.RequestQueue
import com.android.volley.Response.ErrorListener
import com.android.volley.Response.Listener
import com.android.volley.toolbox.BasicNetwork
import com.android.volley.toolbox.HurlStack
import com.android.volley.toolbox.NoCache
import com.android.volley.toolbox.RequestFuture
import dev.backcourt.sample.net.Body
import dev.backcourt.sample.net.GsonRequest
import java.io.OutputStream
import java.net.HttpURLConnection

class Tokens(val accessToken: String?, val refreshToken: String?, val expiresIn: Long?)

/** The OAuth 2 token endpoint. A refresh token works once, so nothing here is ever sent twice. */
class TokenEndpoint(private val url: String) {
    /** A queue of its own: all four threads of the app's queue may be waiting for the very token that this fetches. */
    private val queue by lazy { RequestQueue(NoCache(), BasicNetwork(SendOnceStack())).apply { start() } }

    fun signIn(email: String, password: String, onResult: Listener<Tokens?>, onError: ErrorListener) =
        post(mapOf("grant_type" to "password", "username" to email, "password" to password), onResult, onError)

    fun refresh(refreshToken: String): RequestFuture<Tokens?> = RequestFuture.newFuture<Tokens?>().also { future ->
        post(mapOf("grant_type" to "refresh_token", "refresh_token" to refreshToken), future, future)
    }

    private fun post(grant: Map<String, String>, onResult: Listener<Tokens?>, onError: ErrorListener) {
        val body = Body.form(grant + ("client_id" to "courtside"))
        val request = GsonRequest(Method.POST, url, Tokens::class.java, onResult, onError, content = body)
        queue.add(request.setRetryPolicy(DefaultRetryPolicy(TIMEOUT_MS, 0, 1f)))
    }

    /** When a kept connection breaks, Android silently sends the request again, unless its body is streamed. */
    private class SendOnceStack : HurlStack() {
        override fun createOutputStream(request: Request<*>, connection: HttpURLConnection, length: Int): OutputStream {
            connection.setFixedLengthStreamingMode(length)
            return super.createOutputStream(request, connection, length)
        }
    }

    companion object {
        const val TIMEOUT_MS = 10_000
    }
}
