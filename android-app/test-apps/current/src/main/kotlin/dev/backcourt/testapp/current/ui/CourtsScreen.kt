package dev.backcourt.testapp.current.ui

import androidx.compose.foundation.Image
import androidx.compose.foundation.clickable
import androidx.compose.foundation.layout.Row
import androidx.compose.foundation.layout.size
import androidx.compose.foundation.lazy.LazyColumn
import androidx.compose.foundation.lazy.items
import androidx.compose.material3.ListItem
import androidx.compose.material3.Text
import androidx.compose.material3.TextButton
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.ui.Modifier
import androidx.compose.ui.platform.testTag
import androidx.compose.ui.unit.dp
import androidx.lifecycle.compose.collectAsStateWithLifecycle
import coil3.compose.SubcomposeAsyncImage
import dev.backcourt.testapp.current.data.Court
import dev.backcourt.testapp.current.data.CourtRepository
import dev.backcourt.testapp.current.data.Settings
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.flow.flatMapLatest

class CourtsModel(private val repository: CourtRepository, settings: Settings) : PageModel() {
    @OptIn(ExperimentalCoroutinesApi::class)
    val courts = settings.indoorOnly.flatMapLatest(repository::watch)

    init {
        refresh()
    }

    fun refresh() = load(repository::refresh)
}

@Composable
fun CourtsScreen(model: CourtsModel, onCourt: (Int) -> Unit, onAccount: () -> Unit, onSettings: () -> Unit) {
    val courts by model.courts.collectAsStateWithLifecycle(emptyList())
    Page("Courts", model) {
        Row {
            TextButton(model::refresh, Modifier.testTag("refresh")) { Text("Refresh") }
            TextButton(onAccount, Modifier.testTag("account")) { Text("Account") }
            TextButton(onSettings, Modifier.testTag("settings")) { Text("Settings") }
        }
        Text("Courts found: ${courts.size}", Modifier.testTag("status"))
        LazyColumn(Modifier.testTag("courts")) {
            items(courts, key = Court::id) { court ->
                ListItem(
                    headlineContent = { Text(court.name) },
                    modifier = Modifier.testTag("court_${court.id}").clickable { onCourt(court.id) },
                    leadingContent = { if (court.photo != null) Photo(court) },
                )
            }
        }
    }
}

@Composable
private fun Photo(court: Court) = SubcomposeAsyncImage(
    model = court.photo,
    contentDescription = null,
    modifier = Modifier.size(56.dp),
    success = { Image(it.painter, "Photo of ${court.name}") },
    error = { Text("No photo") },
)
