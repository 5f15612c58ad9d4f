package dev.backcourt.sample.net

import com.android.volley.Cache
import com.android.volley.NetworkResponse
import com.android.volley.Response
import java.util.concurrent.TimeUnit

/**
 * Caches a reply whatever its headers say. For three minutes it is served as it is; for a day it is served at once and
 * then refreshed, so the listener may be called twice. With a [query] it is a POST that only reads, such as a search.
 */
class ForcedCacheRequest<T : Any>(
    url: String,
    type: Class<T>,
    listener: Response.Listener<T?>,
    onError: Response.ErrorListener,
    private val query: Body? = null,
) : GsonRequest<T>(if (query == null) Method.GET else Method.POST, url, type, listener, onError, content = query) {
    init {
        setShouldCache(true)
    }

    override fun getCacheKey() = super.getCacheKey() + query?.bytes?.decodeToString().orEmpty()

    override fun cacheEntry(response: NetworkResponse) = Cache.Entry().apply {
        val now = System.currentTimeMillis()
        data = response.data
        responseHeaders = response.headers
        etag = response.headers?.get("ETag")
        softTtl = now + TimeUnit.MINUTES.toMillis(3)
        ttl = now + TimeUnit.HOURS.toMillis(24)
    }
}
