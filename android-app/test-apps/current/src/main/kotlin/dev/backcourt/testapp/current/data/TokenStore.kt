// Deprecated, and still what most apps keep a token in.
@file:Suppress("DEPRECATION")

package dev.backcourt.testapp.current.data

import android.content.Context
import androidx.core.content.edit
import androidx.security.crypto.EncryptedSharedPreferences
import androidx.security.crypto.MasterKey

/** Opening it talks to the Android Keystore, so keep it off the main thread. */
class TokenStore(context: Context) {
    private val preferences by lazy {
        EncryptedSharedPreferences.create(
            context,
            "tokens",
            MasterKey.Builder(context).setKeyScheme(MasterKey.KeyScheme.AES256_GCM).build(),
            EncryptedSharedPreferences.PrefKeyEncryptionScheme.AES256_SIV,
            EncryptedSharedPreferences.PrefValueEncryptionScheme.AES256_GCM,
        )
    }

    var accessToken: String?
        get() = preferences.getString("access", null)
        set(value) = preferences.edit(commit = true) { putString("access", value) }
}
