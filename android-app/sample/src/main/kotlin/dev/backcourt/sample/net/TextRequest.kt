package dev.backcourt.sample.net

import com.android.volley.NetworkResponse
import com.android.volley.ParseError
import com.android.volley.Response
import com.android.volley.toolbox.HttpHeaderParser
import com.android.volley.toolbox.StringRequest

/** A StringRequest that takes a reply with no charset for UTF-8. Volley takes it for ISO-8859-1, and garbles it. */
class TextRequest(url: String, listener: Response.Listener<String>, errorListener: Response.ErrorListener) :
    StringRequest(url, listener, errorListener) {
    init {
        retryPolicy = BackoffPolicy()
    }

    override fun parseNetworkResponse(response: NetworkResponse): Response<String> = try {
        val charset = charset(HttpHeaderParser.parseCharset(response.headers, "UTF-8"))
        Response.success(response.data?.toString(charset).orEmpty(), HttpHeaderParser.parseCacheHeaders(response))
    } catch (unknownCharset: IllegalArgumentException) {
        Response.error(ParseError(unknownCharset))
    }
}
