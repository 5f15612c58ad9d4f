package dev.backcourt.sample

import android.content.Context
import com.android.volley.Cache
import com.android.volley.DefaultRetryPolicy
import com.android.volley.Request
import com.android.volley.Request.Method
import com.android.volley.Response.ErrorListener
import com.android.volley.Response.Listener
import com.android.volley.TimeoutError
import com.android.volley.toolbox.ByteArrayPool
import com.android.volley.toolbox.JsonObjectRequest
import com.android.volley.toolbox.RequestFuture
import com.android.volley.toolbox.StringRequest
import dev.backcourt.sample.api.Api
import dev.backcourt.sample.api.Feed
import dev.backcourt.sample.auth.Session
import dev.backcourt.sample.auth.TokenAuthenticator
import dev.backcourt.sample.auth.Tokens
import dev.backcourt.sample.net.Body
import dev.backcourt.sample.net.GsonRequest
import dev.backcourt.sample.net.Http
import java.util.concurrent.TimeUnit
import java.util.concurrent.TimeoutException

/** The values of the launch extra `bug`, which spells them in lower case with hyphens. */
enum class Bug {
    NO_CACHE,
    NO_RETRY,
    NO_REFRESH,
    NO_POOL,
    WRITE_RETRIED,
    SILENT_RESEND,
    WRITE_FROM_CACHE,
    RETRY_BURST,
    REFRESH_STORM,
    REFRESH_TOKEN_REUSED,
    EMPTY_BODY_PARSE_ERROR,
    CHARSET_MISMATCH,
    BODY_DROPPED,
    CACHE_ACROSS_USERS,
    POOL_THRASH,
    MAIN_THREAD_WAIT,
    NEVER_FINISHED,
    UNMATCHED,
    CRASH,
    ;

    private val extra = name.lowercase().replace('_', '-')

    companion object {
        fun named(extra: String) = requireNotNull(entries.find { it.extra == extra }) {
            "There is no planted bug \"$extra\". Choose from ${entries.joinToString { it.extra }}."
        }
    }
}

/** Mistakes that real apps make, each in place of one sound part, to prove that backcourt notices. Copy none of it. */
class PlantedBugs(context: Context, baseUrl: String, private val bug: Bug) : Services(context, baseUrl) {
    override fun createHttp() = when (bug) {
        Bug.NO_POOL -> Http(context, ByteArrayPool(0))
        Bug.POOL_THRASH -> Http(context, ByteArrayPool(4096))
        Bug.NO_CACHE -> tampering { setShouldCache(false) }
        Bug.WRITE_FROM_CACHE -> tampering { setShouldCache(true) }
        Bug.NO_RETRY, Bug.SILENT_RESEND -> tampering { retryPolicy = DefaultRetryPolicy(2_500, 0, 1f) }
        Bug.RETRY_BURST -> tampering { retryPolicy = DefaultRetryPolicy(2_500, 3, 1f) }
        Bug.NEVER_FINISHED -> cancellingStaleRequests()
        else -> super.createHttp()
    }

    override fun createAuthenticator() = when (bug) {
        Bug.NO_REFRESH -> object : TokenAuthenticator(sessions, tokens) {
            override fun invalidateAuthToken(authToken: String) = Unit
        }

        Bug.REFRESH_STORM -> object : TokenAuthenticator(sessions, tokens) {
            override fun joinOrStartRefresh(session: Session) = tokens.refresh(session.refreshToken)
        }

        Bug.REFRESH_TOKEN_REUSED -> object : TokenAuthenticator(sessions, tokens) {
            override fun renew(session: Session, fresh: Tokens) = super.renew(session, fresh)?.run {
                copy(refreshToken = session.refreshToken.ifEmpty { refreshToken })
            }
        }

        Bug.CACHE_ACROSS_USERS -> object : TokenAuthenticator(sessions, tokens) {
            override val cacheScope = ""
        }

        else -> super.createAuthenticator()
    }

    override fun createApi() = when (bug) {
        Bug.WRITE_RETRIED, Bug.SILENT_RESEND -> object : Api(baseUrl, http, authenticator) {
            override fun writeHeaders() = emptyMap<String, String>()
        }

        Bug.EMPTY_BODY_PARSE_ERROR -> object : Api(baseUrl, http, authenticator) {
            override fun cheer(postId: Int, onDone: () -> Unit, onError: ErrorListener) =
                http.send(JsonObjectRequest(Method.POST, url("/posts/$postId/cheers"), null, { onDone() }, onError))
        }

        Bug.BODY_DROPPED -> object : Api(baseUrl, http, authenticator) {
            override fun withdrawCheer(postId: Int, onDone: () -> Unit, onError: ErrorListener) {
                val url = url("/posts/$postId/cheers")
                val body = Body.json(mapOf("count" to 1))
                http.send(GsonRequest(Method.DELETE, url, Any::class.java, { onDone() }, onError, writeHeaders(), body))
            }
        }

        Bug.CHARSET_MISMATCH -> object : Api(baseUrl, http, authenticator) {
            override fun notice(onResult: Listener<String>, onError: ErrorListener) =
                http.send(StringRequest(url("/notice"), onResult, onError))
        }

        Bug.MAIN_THREAD_WAIT -> object : Api(baseUrl, http, authenticator) {
            override fun feed(onResult: Listener<Feed?>, onError: ErrorListener) {
                val future = RequestFuture.newFuture<Feed?>()
                super.feed(future, future)
                try {
                    onResult.onResponse(future.get(1, TimeUnit.SECONDS))
                } catch (_: TimeoutException) {
                    onError.onErrorResponse(TimeoutError())
                }
            }
        }

        Bug.UNMATCHED -> object : Api(baseUrl, http, authenticator) {
            override fun url(path: String) = super.url(path.replace("/feed", "/feeds"))
        }

        Bug.CRASH -> object : Api(baseUrl, http, authenticator) {
            override fun feed(onResult: Listener<Feed?>, onError: ErrorListener) = super.feed(
                { feed -> onResult.onResponse(Feed(feed!!.posts!!.map { it!!.copy(photo = it.photo!!.trim()) })) },
                onError,
            )
        }

        else -> super.createApi()
    }

    private fun tampering(change: Request<*>.() -> Unit) = object : Http(context) {
        override fun send(request: Request<*>) = super.send(request.apply(change))
    }

    /** Cancels between the look-up and the stale delivery, as leaving a screen at the wrong moment does by chance. */
    private fun cancellingStaleRequests(): Http {
        val disk = Http.diskCache(context)
        val cache = object : Cache by disk {
            override fun get(key: String) = disk.get(key)?.also { entry ->
                if (entry.refreshNeeded() && !entry.isExpired) http.queue.cancelAll { it.cacheKey == key }
            }
        }
        return Http(context, cache = cache)
    }
}
