package dev.backcourt.testapp.current.ui

import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import dev.backcourt.testapp.current.api.CourtDetails
import dev.backcourt.testapp.current.api.CourtsApi

class CourtModel(api: CourtsApi, id: Int) : PageModel() {
    var details by mutableStateOf<CourtDetails?>(null)
        private set

    init {
        load { details = api.court(id) }
    }
}

@Composable
fun CourtScreen(model: CourtModel) = Page(model.details?.name ?: "Court", model) {
    model.details?.let { Text(it.review) }
}
