package dev.backcourt.sample.net

import com.android.volley.Cache
import com.android.volley.NetworkResponse
import com.android.volley.ParseError
import com.android.volley.Request
import com.android.volley.Response
import com.android.volley.toolbox.HttpHeaderParser
import com.google.gson.FieldNamingPolicy
import com.google.gson.Gson
import com.google.gson.GsonBuilder
import com.google.gson.JsonParseException

val gson: Gson = GsonBuilder().setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES).create()

/** Delivers a JSON reply as a [type], or null for a reply with no body, such as a 204. */
open class GsonRequest<T : Any>(
    method: Int,
    url: String,
    private val type: Class<T>,
    private val listener: Response.Listener<T?>,
    errorListener: Response.ErrorListener,
    private val ownHeaders: Map<String, String> = emptyMap(),
    private val content: Body? = null,
) : Request<T?>(method, url, errorListener) {
    init {
        // Volley's cache key ignores the body, so one cached write would answer the next.
        setShouldCache(method == Method.GET)
        setShouldRetryServerErrors(true)
        retryPolicy = BackoffPolicy()
    }

    override fun getHeaders() = ownHeaders + ("Accept" to "application/json")

    override fun getBodyContentType(): String = content?.contentType ?: super.getBodyContentType()

    override fun getBody() = content?.bytes

    /** Runs on one of Volley's threads, so a large reply does not stall the screen. */
    override fun parseNetworkResponse(response: NetworkResponse): Response<T?> {
        if (response.data?.isNotEmpty() != true) return Response.success(null, null)
        return try {
            // Volley's own default is ISO-8859-1, but JSON is UTF-8.
            val charset = charset(HttpHeaderParser.parseCharset(response.headers, "UTF-8"))
            Response.success(gson.fromJson(String(response.data, charset), type), cacheEntry(response))
        } catch (badJson: JsonParseException) {
            Response.error(ParseError(badJson))
        } catch (unknownCharset: IllegalArgumentException) {
            Response.error(ParseError(unknownCharset))
        }
    }

    protected open fun cacheEntry(response: NetworkResponse): Cache.Entry? =
        HttpHeaderParser.parseCacheHeaders(response)

    override fun deliverResponse(response: T?) = listener.onResponse(response)
}
