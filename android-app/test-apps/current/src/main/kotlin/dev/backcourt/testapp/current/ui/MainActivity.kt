package dev.backcourt.testapp.current.ui

import android.os.Bundle
import androidx.activity.ComponentActivity
import androidx.activity.compose.setContent
import androidx.activity.enableEdgeToEdge
import androidx.compose.foundation.layout.fillMaxSize
import androidx.compose.foundation.layout.safeDrawingPadding
import androidx.compose.material3.MaterialTheme
import androidx.compose.material3.Surface
import androidx.compose.runtime.Composable
import androidx.compose.ui.Modifier
import androidx.compose.ui.semantics.semantics
import androidx.compose.ui.semantics.testTagsAsResourceId
import androidx.lifecycle.viewmodel.compose.viewModel
import androidx.navigation.compose.NavHost
import androidx.navigation.compose.composable
import androidx.navigation.compose.rememberNavController
import androidx.navigation.toRoute
import dev.backcourt.testapp.current.Services
import dev.backcourt.testapp.current.services
import kotlinx.serialization.Serializable

class MainActivity : ComponentActivity() {
    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        // With no screen, each request is the sync's.
        intent.getStringExtra("sync")?.let { return services.sync.follow(it) }
        enableEdgeToEdge()
        setContent {
            MaterialTheme {
                Surface(Modifier.fillMaxSize().semantics { testTagsAsResourceId = true }) { Screens(services) }
            }
        }
    }
}

@Serializable
object CourtsRoute

@Serializable
data class CourtRoute(val id: Int)

@Serializable
object AccountRoute

@Serializable
object SettingsRoute

@Composable
private fun Screens(services: Services) {
    val navigation = rememberNavController()
    NavHost(navigation, CourtsRoute, Modifier.safeDrawingPadding()) {
        composable<CourtsRoute> {
            CourtsScreen(
                viewModel { CourtsModel(services.courts, services.settings) },
                onCourt = { navigation.navigate(CourtRoute(it)) },
                onAccount = { navigation.navigate(AccountRoute) },
                onSettings = { navigation.navigate(SettingsRoute) },
            )
        }
        composable<CourtRoute> { entry ->
            CourtScreen(viewModel { CourtModel(services.api, entry.toRoute<CourtRoute>().id) })
        }
        composable<AccountRoute> { AccountScreen(viewModel { AccountModel(services.account) }) }
        composable<SettingsRoute> { SettingsScreen(services.settings, services.sync) }
    }
}
