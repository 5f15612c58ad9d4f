package dev.backcourt.sample.auth

import com.android.volley.Response.ErrorListener
import com.android.volley.Response.Listener
import com.android.volley.VolleyError
import dev.backcourt.sample.net.BackoffPolicy
import dev.backcourt.sample.net.Body
import dev.backcourt.sample.net.GsonRequest

/** Carries the user's token. After a 401 it is replayed once, with a fresh one. */
class AuthenticatedRequest<T : Any>(
    private val authenticator: TokenAuthenticator,
    method: Int,
    url: String,
    type: Class<T>,
    listener: Listener<T?>,
    errorListener: ErrorListener,
    headers: Map<String, String> = emptyMap(),
    body: Body? = null,
) : GsonRequest<T>(method, url, type, listener, errorListener, headers, body) {
    private val cacheScope = authenticator.cacheScope
    private var sentToken = ""
    private var replayed = false

    init {
        retryPolicy = object : BackoffPolicy() {
            override fun retry(error: VolleyError) {
                if (replayed || !isCuredByRefresh(error)) return super.retry(error)
                replayed = true
                authenticator.invalidateAuthToken(sentToken)
            }
        }
    }

    /** Volley calls this before each attempt, on the network thread. */
    override fun getHeaders(): Map<String, String> {
        sentToken = authenticator.authToken
        return super.getHeaders() + ("Authorization" to "Bearer $sentToken")
    }

    override fun getCacheKey() = cacheScope + super.getCacheKey()

    /** A server that does not trust our issuer will not trust that issuer's next token either. */
    private fun isCuredByRefresh(error: VolleyError): Boolean {
        val response = error.networkResponse ?: return false
        val challenge = response.headers?.get("WWW-Authenticate").orEmpty()
        return response.statusCode == 401 && !challenge.contains("issuer", ignoreCase = true)
    }
}
