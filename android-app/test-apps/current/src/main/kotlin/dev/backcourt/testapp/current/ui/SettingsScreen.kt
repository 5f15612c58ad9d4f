package dev.backcourt.testapp.current.ui

import androidx.compose.foundation.layout.Row
import androidx.compose.material3.Button
import androidx.compose.material3.Switch
import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.rememberCoroutineScope
import androidx.compose.ui.Alignment
import androidx.compose.ui.Modifier
import androidx.compose.ui.platform.testTag
import androidx.lifecycle.compose.collectAsStateWithLifecycle
import androidx.work.WorkInfo
import dev.backcourt.testapp.current.data.Settings
import dev.backcourt.testapp.current.data.Sync
import kotlinx.coroutines.launch

@Composable
fun SettingsScreen(settings: Settings, sync: Sync) = Page("Settings") {
    val scope = rememberCoroutineScope()
    val indoorOnly by settings.indoorOnly.collectAsStateWithLifecycle(false)
    val syncState by sync.state.collectAsStateWithLifecycle(null)
    Row(verticalAlignment = Alignment.CenterVertically) {
        Text("Indoor courts only", Modifier.weight(1f))
        Switch(indoorOnly, { scope.launch { settings.setIndoorOnly(it) } }, Modifier.testTag("indoor_only"))
    }
    Button(sync::start, Modifier.testTag("sync")) { Text("Sync") }
    Text(describe(syncState), Modifier.testTag("status"))
}

private fun describe(state: WorkInfo.State?) = when (state) {
    null -> "Never synced"
    WorkInfo.State.ENQUEUED, WorkInfo.State.BLOCKED -> "Waiting to sync"
    WorkInfo.State.RUNNING -> "Syncing"
    WorkInfo.State.SUCCEEDED -> "Synced"
    WorkInfo.State.FAILED, WorkInfo.State.CANCELLED -> "Could not sync"
}
