package dev.backcourt.sample.auth

import com.android.volley.AuthFailureError
import com.android.volley.ClientError
import com.android.volley.ParseError
import com.android.volley.Response.ErrorListener
import com.android.volley.Response.Listener
import com.android.volley.toolbox.Authenticator
import com.android.volley.toolbox.RequestFuture
import java.util.UUID
import java.util.concurrent.ExecutionException
import java.util.concurrent.TimeUnit
import java.util.concurrent.TimeoutException

/** Hands out the access token. However many requests find it expired at once, they share a single refresh. */
open class TokenAuthenticator(private val store: SessionStore, private val endpoint: TokenEndpoint) : Authenticator {
    private var refreshInFlight: RequestFuture<Tokens?>? = null

    val isSignedIn get() = store.session != null

    /** Goes into the cache key of private replies. Volley's key ignores credentials, so users would share entries. */
    open val cacheScope get() = store.session?.id.orEmpty()

    fun signIn(email: String, password: String, onDone: () -> Unit, onError: ErrorListener) {
        val onTokens = Listener<Tokens?> { tokens ->
            val session = tokens?.let { renew(Session(UUID.randomUUID().toString(), "", "", 0), it) }
            replaceSession(session)
            if (session == null) onError.onErrorResponse(ParseError()) else onDone()
        }
        endpoint.signIn(email, password, onTokens, onError)
    }

    fun signOut() = replaceSession(null)

    /** Blocks during a refresh, so call it on a worker thread, which is where Volley asks a request for its headers. */
    override fun getAuthToken(): String {
        val (session, refresh) = synchronized(this) {
            val session = store.session ?: throw AuthFailureError("Signed out")
            if (!session.isExpired) return session.accessToken
            session to joinOrStartRefresh(session)
        }
        try {
            val renewed = await(refresh)?.let { renew(session, it) } ?: throw AuthFailureError("No token was issued")
            synchronized(this) { if (store.session == session) store.session = renewed }
            return renewed.accessToken
        } finally {
            synchronized(this) { if (refreshInFlight === refresh) refreshInFlight = null }
        }
    }

    /** Does nothing for a token that was already replaced, so a late 401 causes no second refresh. */
    @Synchronized
    override fun invalidateAuthToken(authToken: String) {
        val session = store.session
        if (session?.accessToken == authToken) store.session = session.copy(expiresAtMs = 0)
    }

    protected open fun joinOrStartRefresh(session: Session): RequestFuture<Tokens?> =
        refreshInFlight ?: endpoint.refresh(session.refreshToken).also { refreshInFlight = it }

    protected open fun renew(session: Session, fresh: Tokens): Session? = fresh.accessToken?.let { accessToken ->
        val expiresAtMs = System.currentTimeMillis() + TimeUnit.SECONDS.toMillis(fresh.expiresIn ?: 3600)
        Session(session.id, accessToken, fresh.refreshToken ?: session.refreshToken, expiresAtMs)
    }

    private fun await(refresh: RequestFuture<Tokens?>): Tokens? = try {
        refresh.get(2L * TokenEndpoint.TIMEOUT_MS, TimeUnit.MILLISECONDS)
    } catch (failure: ExecutionException) {
        // A refusal is final. After a lost connection the session may still be good.
        if ((failure.cause as? ClientError)?.networkResponse?.statusCode == 400) signOut()
        throw AuthFailureError("The token could not be refreshed", failure)
    } catch (timeout: TimeoutException) {
        throw AuthFailureError("The token could not be refreshed", timeout)
    }

    @Synchronized
    private fun replaceSession(session: Session?) {
        store.session = session
        refreshInFlight = null
    }
}
