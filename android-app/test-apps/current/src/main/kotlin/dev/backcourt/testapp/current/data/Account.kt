package dev.backcourt.testapp.current.data

import dev.backcourt.testapp.current.api.CourtsApi
import dev.backcourt.testapp.current.api.Credentials
import dev.backcourt.testapp.current.api.Profile
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.withContext

class Account(private val api: CourtsApi, private val tokens: TokenStore) {
    /** Null when nobody is signed in. */
    suspend fun profile(): Profile? = withContext(Dispatchers.IO) { tokens.accessToken?.let { api.profile() } }

    suspend fun signIn(email: String, password: String) = withContext(Dispatchers.IO) {
        tokens.accessToken = api.signIn(Credentials(email, password)).accessToken
    }

    suspend fun signOut() = withContext(Dispatchers.IO) { tokens.accessToken = null }
}
