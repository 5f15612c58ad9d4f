package dev.backcourt.testapp.current.data

import android.content.Context
import androidx.datastore.preferences.core.booleanPreferencesKey
import androidx.datastore.preferences.core.edit
import androidx.datastore.preferences.preferencesDataStore
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.map

private val Context.store by preferencesDataStore("settings")
private val INDOOR_ONLY = booleanPreferencesKey("indoor_only")

class Settings(context: Context) {
    private val store = context.store

    val indoorOnly: Flow<Boolean> = store.data.map { it[INDOOR_ONLY] ?: false }

    suspend fun setIndoorOnly(value: Boolean) {
        store.edit { it[INDOOR_ONLY] = value }
    }
}
