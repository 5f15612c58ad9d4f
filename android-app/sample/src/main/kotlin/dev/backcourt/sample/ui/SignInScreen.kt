package dev.backcourt.sample.ui

import android.view.View
import android.widget.TextView
import com.android.volley.ClientError
import dev.backcourt.sample.R

/** A screen whose layout includes the sign-in form. */
abstract class SignInScreen : Screen() {
    protected val isSignedIn get() = services.authenticator.isSignedIn

    protected fun showFormIfSignedOut() = view<View>(R.id.sign_in_form).showIf(!isSignedIn)

    /** Runs [next] at once if the user is signed in, and otherwise as the callback of signing in. */
    protected fun signInThen(next: () -> Unit) {
        if (isSignedIn) return next()
        val email = view<TextView>(R.id.email)
        val password = view<TextView>(R.id.password)
        val onSignedIn = {
            password.text = null
            showFormIfSignedOut()
            next()
        }
        showLoading()
        services.authenticator.signIn(email.text.toString(), password.text.toString(), onSignedIn) {
            val refused = it is ClientError && it.networkResponse.statusCode == 400
            if (refused) showStatus(getString(R.string.error_password)) else showError(it)
        }
    }
}
