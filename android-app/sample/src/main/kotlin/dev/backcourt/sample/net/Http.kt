package dev.backcourt.sample.net

import android.content.Context
import com.android.volley.Cache
import com.android.volley.Request
import com.android.volley.RequestQueue
import com.android.volley.toolbox.BasicNetwork
import com.android.volley.toolbox.ByteArrayPool
import com.android.volley.toolbox.DiskBasedCache
import com.android.volley.toolbox.HurlStack
import java.io.File

/** The app's request queue, built by hand because `Volley.newRequestQueue` has a 4 KiB pool that no photo fits. */
open class Http(
    context: Context,
    val pool: ByteArrayPool = ByteArrayPool(POOL_LIMIT_BYTES),
    cache: Cache = diskCache(context),
) {
    val queue = RequestQueue(cache, BasicNetwork(HurlStack(), pool)).apply { start() }

    open fun send(request: Request<*>) {
        queue.add(request)
    }

    companion object {
        private const val POOL_LIMIT_BYTES = 512 * 1024

        fun diskCache(context: Context): Cache = DiskBasedCache(File(context.cacheDir, "volley"))
    }
}
