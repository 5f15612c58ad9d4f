package dev.backcourt.testapp.current.ui

import androidx.compose.material3.AlertDialog
import androidx.compose.material3.Button
import androidx.compose.material3.OutlinedTextField
import androidx.compose.material3.Text
import androidx.compose.material3.TextButton
import androidx.compose.material3.TextField
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.saveable.rememberSaveable
import androidx.compose.runtime.setValue
import androidx.compose.ui.Modifier
import androidx.compose.ui.platform.testTag
import androidx.compose.ui.text.input.PasswordVisualTransformation
import dev.backcourt.testapp.current.api.Profile
import dev.backcourt.testapp.current.data.Account

class AccountModel(private val account: Account) : PageModel() {
    var profile by mutableStateOf<Profile?>(null)
        private set

    init {
        load { profile = account.profile() }
    }

    fun signIn(email: String, password: String) = load {
        account.signIn(email, password)
        profile = account.profile()
    }

    fun signOut() = load {
        account.signOut()
        profile = null
    }
}

@Composable
fun AccountScreen(model: AccountModel) = Page("Account", model) {
    when (val profile = model.profile) {
        null -> SignInForm(model::signIn)
        else -> SignedIn(profile, model::signOut)
    }
}

/** One field has a tag and one has only its label, as in an app that is half-way to being tested. */
@Composable
private fun SignInForm(onSubmit: (String, String) -> Unit) {
    var email by rememberSaveable { mutableStateOf("") }
    var password by remember { mutableStateOf("") }
    OutlinedTextField(email, { email = it }, Modifier.testTag("email"), label = { Text("Email") })
    TextField(
        password,
        { password = it },
        label = { Text("Password") },
        visualTransformation = PasswordVisualTransformation(),
    )
    Button({ onSubmit(email, password) }, Modifier.testTag("submit")) { Text("Sign in") }
}

@Composable
private fun SignedIn(profile: Profile, onSignOut: () -> Unit) {
    var isAsking by rememberSaveable { mutableStateOf(false) }
    Text("Signed in as ${profile.name}", Modifier.testTag("status"))
    Button({ isAsking = true }, Modifier.testTag("sign_out")) { Text("Sign out") }
    if (isAsking) {
        // A dialog is a window of its own, which the activity's testTagsAsResourceId does not reach.
        AlertDialog(
            onDismissRequest = { isAsking = false },
            text = { Text("Sign out of this device?") },
            confirmButton = { TextButton(onSignOut, Modifier.testTag("confirm")) { Text("Yes") } },
        )
    }
}
