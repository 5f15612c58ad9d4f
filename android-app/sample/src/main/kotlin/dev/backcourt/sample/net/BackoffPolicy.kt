package dev.backcourt.sample.net

import com.android.volley.AuthFailureError
import com.android.volley.DefaultRetryPolicy
import com.android.volley.TimeoutError
import com.android.volley.VolleyError

/** Retries once, as Volley's default does, but leaves a failing server alone for a moment first. */
open class BackoffPolicy : DefaultRetryPolicy() {
    /** Called on the request's network thread. Returning means "try again", and throwing gives up. */
    override fun retry(error: VolleyError) {
        // The same credentials would only be refused again.
        if (error is AuthFailureError) throw error
        val pauseMs = pauseMs(error)
        if (pauseMs > LONGEST_PAUSE_MS) throw error
        super.retry(error)
        try {
            Thread.sleep(pauseMs)
        } catch (_: InterruptedException) {
            Thread.currentThread().interrupt()
            throw error
        }
    }

    private fun pauseMs(error: VolleyError): Long {
        if (error is TimeoutError) return 0
        val retryAfter = error.networkResponse?.headers?.get("Retry-After") ?: return USUAL_PAUSE_MS
        // Retry-After may also be a date, which no server sends for a wait that a user would sit through.
        val seconds = retryAfter.toIntOrNull() ?: Int.MAX_VALUE
        return maxOf(seconds * 1000L, USUAL_PAUSE_MS)
    }

    private companion object {
        const val USUAL_PAUSE_MS = 500L
        const val LONGEST_PAUSE_MS = 3_000L
    }
}
