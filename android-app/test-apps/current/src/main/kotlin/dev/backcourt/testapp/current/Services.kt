package dev.backcourt.testapp.current

import android.content.Context
import androidx.room.Room
import dev.backcourt.testapp.current.api.BearerInterceptor
import dev.backcourt.testapp.current.api.CourtsApi
import dev.backcourt.testapp.current.data.Account
import dev.backcourt.testapp.current.data.CourtDatabase
import dev.backcourt.testapp.current.data.CourtRepository
import dev.backcourt.testapp.current.data.Settings
import dev.backcourt.testapp.current.data.Sync
import dev.backcourt.testapp.current.data.TokenStore
import okhttp3.Cache
import okhttp3.OkHttpClient

private const val CACHE_BYTES = 10L * 1024 * 1024

/** What lives as long as the process. */
class Services(context: Context) {
    private val tokens = TokenStore(context)
    private val database = Room.databaseBuilder(context, CourtDatabase::class.java, "courts.db").build()

    val http: OkHttpClient = OkHttpClient.Builder()
        .cache(Cache(context.cacheDir.resolve("http"), CACHE_BYTES))
        .addInterceptor(BearerInterceptor(tokens))
        .build()
    val api = CourtsApi.on(http)
    val account = Account(api, tokens)
    val courts = CourtRepository(api, database.courts())
    val settings = Settings(context)
    val sync = Sync(context)
}
