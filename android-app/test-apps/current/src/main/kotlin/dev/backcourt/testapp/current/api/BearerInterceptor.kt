package dev.backcourt.testapp.current.api

import dev.backcourt.testapp.current.data.TokenStore
import okhttp3.Interceptor
import okhttp3.Response

/** Signs the requests under /me. The rest of the API is public. */
class BearerInterceptor(private val tokens: TokenStore) : Interceptor {
    override fun intercept(chain: Interceptor.Chain): Response {
        val request = chain.request()
        val token = if (request.url.pathSegments.first() == "me") tokens.accessToken else null
        if (token == null) return chain.proceed(request)
        return chain.proceed(request.newBuilder().header("Authorization", "Bearer $token").build())
    }
}
