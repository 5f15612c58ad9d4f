package dev.backcourt.sample.net

import android.graphics.Bitmap
import android.util.LruCache
import android.widget.ImageView.ScaleType
import com.android.volley.NetworkResponse
import com.android.volley.Request
import com.android.volley.RequestQueue
import com.android.volley.Response
import com.android.volley.toolbox.ImageLoader
import com.android.volley.toolbox.ImageRequest

/** Loads photos, and keeps the decoded ones in memory in front of the queue's disk cache. */
class PhotoLoader(queue: RequestQueue) : ImageLoader(queue, MemoryCache()) {
    init {
        setBatchedResponseDelay(0)
    }

    override fun makeImageRequest(
        url: String,
        width: Int,
        height: Int,
        scale: ScaleType,
        key: String,
    ): Request<Bitmap> {
        val onPhoto = Response.Listener<Bitmap> { onGetImageSuccess(key, it) }
        val onError = Response.ErrorListener { onGetImageError(key, it) }
        val request = object : ImageRequest(url, onPhoto, width, height, scale, Bitmap.Config.ARGB_8888, onError) {
            override fun parseNetworkResponse(response: NetworkResponse): Response<Bitmap> =
                if (response.statusCode == 204) noPhoto() else super.parseNetworkResponse(response)
        }
        return request.apply { retryPolicy = BackoffPolicy() }
    }

    /** "No content" is an answer, not a failure, so the frame is left empty. */
    private fun noPhoto() = Response.success(Bitmap.createBitmap(1, 1, Bitmap.Config.ARGB_8888), null)

    private class MemoryCache :
        LruCache<String, Bitmap>(16 * 1024 * 1024),
        ImageCache {
        override fun sizeOf(key: String, value: Bitmap) = value.byteCount

        override fun getBitmap(key: String): Bitmap? = get(key)

        override fun putBitmap(key: String, bitmap: Bitmap) {
            put(key, bitmap)
        }
    }
}
