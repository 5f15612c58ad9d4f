package dev.backcourt.weaver.okhttp

import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Profile
import dev.backcourt.weaver.resolve.Resolution

internal object OkHttpProfile : Profile {
    override fun resolve(app: AppCode) = app.withText(" must call proceed() exactly once")
        .map { Resolution.LeftAlone("okhttp", it.reference.definingClass, "it has no adapter") }

    override fun routingPatches(app: AppCode) = Bypasses.find(app)
}
