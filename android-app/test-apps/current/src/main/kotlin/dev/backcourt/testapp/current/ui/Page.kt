package dev.backcourt.testapp.current.ui

import androidx.compose.foundation.layout.Arrangement
import androidx.compose.foundation.layout.Column
import androidx.compose.foundation.layout.ColumnScope
import androidx.compose.foundation.layout.fillMaxSize
import androidx.compose.foundation.layout.padding
import androidx.compose.material3.CircularProgressIndicator
import androidx.compose.material3.MaterialTheme
import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import androidx.compose.ui.Modifier
import androidx.compose.ui.platform.testTag
import androidx.compose.ui.unit.dp
import androidx.lifecycle.ViewModel
import androidx.lifecycle.viewModelScope
import dev.backcourt.testapp.current.api.failureOf
import kotlinx.coroutines.launch

/** The state of a page that calls the API. */
abstract class PageModel : ViewModel() {
    var isLoading by mutableStateOf(false)
        private set
    var failure by mutableStateOf<String?>(null)
        private set

    protected fun load(calls: suspend () -> Unit) {
        viewModelScope.launch {
            isLoading = true
            failure = failureOf(calls)
            isLoading = false
        }
    }
}

@Composable
fun Page(title: String, model: PageModel? = null, content: @Composable ColumnScope.() -> Unit) {
    Column(Modifier.fillMaxSize().padding(16.dp), Arrangement.spacedBy(12.dp)) {
        Text(title, Modifier.testTag("title"), style = MaterialTheme.typography.headlineMedium)
        if (model?.isLoading == true) CircularProgressIndicator(Modifier.testTag("loading"))
        model?.failure?.let { Text(it, Modifier.testTag("failure"), MaterialTheme.colorScheme.error) }
        content()
    }
}
