package dev.backcourt.testapp.current

import android.app.Application
import android.content.Context
import coil3.ImageLoader
import coil3.SingletonImageLoader
import coil3.network.okhttp.OkHttpNetworkFetcherFactory

class CurrentApp :
    Application(),
    SingletonImageLoader.Factory {
    val services by lazy { Services(this) }

    override fun newImageLoader(context: Context): ImageLoader = ImageLoader.Builder(context)
        .components { add(OkHttpNetworkFetcherFactory(callFactory = { services.http })) }
        .build()
}

val Context.services: Services get() = (applicationContext as CurrentApp).services
