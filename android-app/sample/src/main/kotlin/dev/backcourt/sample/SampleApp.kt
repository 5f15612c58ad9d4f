package dev.backcourt.sample

import android.app.Application
import android.content.Intent

class SampleApp : Application() {
    private var services: Services? = null

    /**
     * The first screen of a process decides the set-up, by the extras `baseUrl` and `bug`.
     * An app that ships would read extras like these in its debug build only.
     */
    fun services(launch: Intent): Services = services ?: create(launch).also { services = it }

    private fun create(launch: Intent): Services {
        val baseUrl = launch.getStringExtra("baseUrl")?.trimEnd('/') ?: "https://api.example.test"
        val bug = launch.getStringExtra("bug") ?: return Services(this, baseUrl)
        return PlantedBugs(this, baseUrl, Bug.named(bug))
    }
}
