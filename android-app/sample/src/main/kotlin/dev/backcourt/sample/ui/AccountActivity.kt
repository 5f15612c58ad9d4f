package dev.backcourt.sample.ui

import android.os.Bundle
import android.view.View
import android.widget.TextView
import com.android.volley.VolleyError
import dev.backcourt.sample.R
import dev.backcourt.sample.api.Profile

/** Sign-in, and then five authenticated requests at once. */
class AccountActivity : SignInScreen() {
    private val tallies = mapOf(
        "bookings" to R.id.bookings,
        "matches" to R.id.matches,
        "friends" to R.id.friends,
        "messages" to R.id.messages,
    )
    private var pending = 0
    private var failure: VolleyError? = null

    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        setContent(R.string.account, R.layout.account)
        onRefresh(::load)
        onClick(R.id.sign_in) { signInThen(::load) }
        onClick(R.id.sign_out) {
            services.authenticator.signOut()
            showProfile(null)
            showSignInState()
        }
        load()
    }

    private fun load() {
        showSignInState()
        if (!isSignedIn) return
        showLoading()
        failure = null
        pending = tallies.size + 1
        services.api.profile({ settle { showProfile(it) } }, ::fail)
        for ((name, id) in tallies) {
            services.api.tally(name, { settle { view<TextView>(id).text = it?.count?.toString() } }, ::fail)
        }
    }

    private fun fail(error: VolleyError) = settle { failure = error }

    private fun settle(update: () -> Unit) {
        update()
        if (--pending > 0) return
        failure?.let(::showError) ?: showStatus(null)
        showSignInState()
    }

    private fun showProfile(profile: Profile?) {
        view<TextView>(R.id.name).text = profile?.name
        view<TextView>(R.id.address).text = profile?.email
    }

    private fun showSignInState() {
        showFormIfSignedOut()
        view<View>(R.id.sign_in).showIf(!isSignedIn)
        view<View>(R.id.profile).showIf(isSignedIn)
        view<View>(R.id.refresh).showIf(isSignedIn)
    }
}
