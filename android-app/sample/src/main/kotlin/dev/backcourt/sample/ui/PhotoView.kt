package dev.backcourt.sample.ui

import android.content.Context
import android.graphics.Bitmap
import android.util.AttributeSet
import com.android.volley.toolbox.NetworkImageView
import dev.backcourt.sample.R

/** A NetworkImageView with default and error images, which tells a screen reader which of the three it shows. */
class PhotoView(context: Context, attributes: AttributeSet?) : NetworkImageView(context, attributes) {
    init {
        setDefaultImageResId(R.drawable.photo_loading)
        setErrorImageResId(R.drawable.photo_unavailable)
    }

    override fun setImageResource(image: Int) {
        super.setImageResource(image)
        val failed = image == R.drawable.photo_unavailable
        contentDescription = context.getString(if (failed) R.string.photo_unavailable else R.string.photo_loading)
    }

    override fun setImageBitmap(photo: Bitmap?) {
        super.setImageBitmap(photo)
        contentDescription = context.getString(R.string.photo)
    }
}
