package dev.backcourt.weaver

import dev.backcourt.weaver.okhttp.OkHttpProfile
import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Patch
import dev.backcourt.weaver.resolve.Resolution
import dev.backcourt.weaver.volley.VolleyProfile

/** The resolve stage: which HTTP clients an app has, and the patches that follow them. No client gets an APK refused. */
internal class Clients(app: AppCode) {
    val resolutions: List<Resolution> = PROFILES.flatMap { it.resolve(app) }

    val patches: List<Patch> = PROFILES.flatMap { it.routingPatches(app) } +
        resolutions.filterIsInstance<Resolution.Hooked>().flatMap { it.patches }

    val unsafePackages: List<String> = PROFILES.flatMap { it.unsafePackages(app) }

    private companion object {
        val PROFILES = listOf(VolleyProfile, OkHttpProfile)
    }
}
