package dev.backcourt.sample.ui

import android.app.Activity
import android.content.Intent
import android.view.View
import android.widget.TextView
import com.android.volley.AuthFailureError
import com.android.volley.NetworkError
import com.android.volley.ParseError
import com.android.volley.TimeoutError
import com.android.volley.VolleyError
import dev.backcourt.sample.R
import dev.backcourt.sample.SampleApp

fun <T : View> View.child(id: Int): T = checkNotNull(findViewById(id))

fun View.showIf(shown: Boolean) {
    visibility = if (shown) View.VISIBLE else View.GONE
}

/**
 * A screen with a title, a spinner and a status line above its own content.
 *
 * Screens do not cancel their requests when they close. A late reply still fills the cache, and in Volley 1.2.1
 * cancelling a request just before its stale delivery blocks later ones for that URL for good.
 */
abstract class Screen : Activity() {
    protected val services by lazy { (application as SampleApp).services(intent) }

    protected fun setContent(title: Int, layout: Int) {
        setContentView(R.layout.screen)
        view<TextView>(R.id.title).setText(title)
        layoutInflater.inflate(layout, view(R.id.content))
    }

    protected fun <T : View> view(id: Int): T = checkNotNull(findViewById(id))

    protected fun onClick(id: Int, action: () -> Unit) = view<View>(id).setOnClickListener { action() }

    protected fun onRefresh(action: () -> Unit) {
        view<View>(R.id.refresh).showIf(true)
        onClick(R.id.refresh, action)
    }

    protected fun open(screen: Class<out Screen>) = startActivity(Intent(this, screen))

    protected fun showLoading() {
        showStatus(null)
        view<View>(R.id.spinner).showIf(true)
    }

    /** Ends the spinner. A null [message] leaves the status line hidden. */
    protected fun showStatus(message: String?) {
        view<View>(R.id.spinner).showIf(false)
        view<TextView>(R.id.status).apply { text = message }.showIf(message != null)
    }

    protected fun showError(error: VolleyError) {
        val message = when (error) {
            is NetworkError -> R.string.error_offline
            is TimeoutError -> R.string.error_timeout
            is AuthFailureError -> R.string.error_auth
            is ParseError -> R.string.error_unreadable
            else -> R.string.error_server
        }
        showStatus(getString(message))
    }
}
