package dev.backcourt.sample

import android.content.Context
import dev.backcourt.sample.api.Api
import dev.backcourt.sample.api.Publisher
import dev.backcourt.sample.auth.SessionStore
import dev.backcourt.sample.auth.TokenAuthenticator
import dev.backcourt.sample.auth.TokenEndpoint
import dev.backcourt.sample.net.Http
import dev.backcourt.sample.net.PhotoLoader

/** One of each per process. A queue outlives any screen, so it holds the application's context. */
open class Services(protected val context: Context, val baseUrl: String) {
    val sessions by lazy { SessionStore(context.getSharedPreferences("session", Context.MODE_PRIVATE)) }
    val tokens by lazy { TokenEndpoint("$baseUrl/oauth/token") }
    val http by lazy { createHttp() }
    val authenticator by lazy { createAuthenticator() }
    val api by lazy { createApi() }
    val photos by lazy { PhotoLoader(http.queue) }
    val publisher by lazy { Publisher(api, http.pool) }

    protected open fun createHttp() = Http(context)

    protected open fun createAuthenticator() = TokenAuthenticator(sessions, tokens)

    protected open fun createApi() = Api(baseUrl, http, authenticator)
}
