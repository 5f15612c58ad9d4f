package dev.backcourt.testapp.current.api

import kotlinx.serialization.json.Json
import okhttp3.MediaType.Companion.toMediaType
import okhttp3.OkHttpClient
import retrofit2.Retrofit
import retrofit2.converter.kotlinx.serialization.asConverterFactory
import retrofit2.create
import retrofit2.http.Body
import retrofit2.http.GET
import retrofit2.http.POST
import retrofit2.http.Path

interface CourtsApi {
    @GET("courts")
    suspend fun courts(): List<CourtSummary>

    @GET("courts/{id}")
    suspend fun court(@Path("id") id: Int): CourtDetails

    @POST("session")
    suspend fun signIn(@Body credentials: Credentials): Grant

    @GET("me")
    suspend fun profile(): Profile

    companion object {
        private val json = Json { ignoreUnknownKeys = true }

        fun on(http: OkHttpClient): CourtsApi = Retrofit.Builder()
            .baseUrl("https://api.courts.test/")
            .client(http)
            .addConverterFactory(json.asConverterFactory("application/json".toMediaType()))
            .build()
            .create()
    }
}
