package dev.backcourt.sample.ui

import android.os.Bundle
import android.widget.CheckBox
import android.widget.TextView
import dev.backcourt.sample.R
import dev.backcourt.sample.api.Draft
import dev.backcourt.sample.api.Post

/** Writes a post. One tap signs in if need be, uploads the photo if there is one, and publishes. */
class ComposeActivity : SignInScreen() {
    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        setContent(R.string.new_post, R.layout.compose)
        showFormIfSignedOut()
        onClick(R.id.publish) { signInThen(::publish) }
    }

    private fun publish() {
        val text = view<TextView>(R.id.message).text.toString()
        showLoading()
        if (view<CheckBox>(R.id.attach).isChecked) {
            services.publisher.publish(text, { resources.openRawResource(R.raw.photo) }, ::showPublished, ::showError)
        } else {
            services.api.publish(Draft(text, photo = null), ::showPublished, ::showError)
        }
    }

    private fun showPublished(post: Post?) {
        view<TextView>(R.id.message).text = null
        showStatus(post?.text?.let { getString(R.string.published_text, it) } ?: getString(R.string.published))
    }
}
