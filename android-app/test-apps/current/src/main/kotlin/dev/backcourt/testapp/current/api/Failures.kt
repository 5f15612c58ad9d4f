package dev.backcourt.testapp.current.api

import kotlinx.serialization.SerializationException
import retrofit2.HttpException
import java.io.IOException

/** Runs [calls], and returns what went wrong in words for the screen, or null. Any other exception is a bug. */
suspend fun failureOf(calls: suspend () -> Unit): String? = try {
    calls()
    null
} catch (refusal: HttpException) {
    "The server said ${refusal.code()}"
} catch (_: SerializationException) {
    "The reply made no sense"
} catch (_: IOException) {
    "No connection"
}
