package dev.backcourt.sample.auth

import android.content.SharedPreferences
import dev.backcourt.sample.net.gson

/** One sign-in. Its [id] stays the same while its tokens are renewed. */
data class Session(val id: String, val accessToken: String, val refreshToken: String, val expiresAtMs: Long) {
    /** True a little early, so that a token does not run out on its way to the server. */
    val isExpired get() = System.currentTimeMillis() > expiresAtMs - 10_000
}

class SessionStore(private val preferences: SharedPreferences) {
    var session: Session?
        get() = preferences.getString("session", null)?.let { gson.fromJson(it, Session::class.java) }
        set(value) = preferences.edit().putString("session", value?.let(gson::toJson)).apply()
}
