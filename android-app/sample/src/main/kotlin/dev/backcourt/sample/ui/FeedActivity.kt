package dev.backcourt.sample.ui

import android.os.Bundle
import android.view.View
import android.view.ViewGroup
import android.widget.TextView
import dev.backcourt.sample.R
import dev.backcourt.sample.api.Feed
import dev.backcourt.sample.api.Post
import dev.backcourt.sample.lab.LabActivity

/** The first screen. It keeps no copy of the feed: after a rotation it asks again, and Volley's cache answers. */
class FeedActivity : Screen() {
    private var shown = emptyList<Post>()

    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        setContent(R.string.app_name, R.layout.feed)
        onRefresh(::load)
        onClick(R.id.open_courts) { open(CourtsActivity::class.java) }
        onClick(R.id.open_compose) { open(ComposeActivity::class.java) }
        onClick(R.id.open_account) { open(AccountActivity::class.java) }
        onClick(R.id.open_lab) { open(LabActivity::class.java) }
        load()
    }

    private fun load() {
        showLoading()
        services.api.feed(::show, ::showError)
    }

    private fun show(feed: Feed?) {
        val posts = feed?.posts.orEmpty().filterNotNull()
        showStatus(getString(R.string.feed_empty).takeIf { posts.isEmpty() })
        if (posts == shown) return
        shown = posts
        val list = view<ViewGroup>(R.id.posts)
        list.removeAllViews()
        for (post in posts) list.addView(layoutInflater.inflate(R.layout.post, list, false).also { bind(it, post) })
    }

    private fun bind(card: View, post: Post) {
        card.child<TextView>(R.id.author).text = post.author
        card.child<TextView>(R.id.text).text = post.text
        card.child<PhotoView>(R.id.photo).apply {
            showIf(post.photo != null)
            setImageUrl(post.photo?.let(services.api::url), services.photos)
        }
        bindCheers(card.child(R.id.cheer), post, cheered = false)
    }

    private fun bindCheers(button: TextView, post: Post, cheered: Boolean) {
        button.text = (post.cheers + if (cheered) 1 else 0).toString()
        button.isSelected = cheered
        button.contentDescription = getString(if (cheered) R.string.withdraw_cheer else R.string.cheer)
        button.setOnClickListener {
            val send = if (cheered) services.api::withdrawCheer else services.api::cheer
            send(post.id, { bindCheers(button, post, !cheered) }) { showError(it) }
        }
    }
}
