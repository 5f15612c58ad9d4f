package dev.backcourt.weaver.okhttp

import dev.backcourt.weaver.resolve.AppCode
import dev.backcourt.weaver.resolve.Code
import dev.backcourt.weaver.resolve.Profile
import dev.backcourt.weaver.resolve.Resolution
import dev.backcourt.weaver.resolve.hookOrLeave
import dev.backcourt.weaver.resolve.optional

/** OkHttp 3.8 to 5, by texts and shapes alone, so that a debug build is hooked in the same way as a release build. */
internal object OkHttpProfile : Profile {
    private const val CLIENT = "okhttp"

    override fun resolve(app: AppCode): List<Resolution> {
        val chains = app.withText(" must call proceed() exactly once").groupBy { it.reference.definingClass }
        // With no chain to be found, another text may still show that OkHttp is there, which is worth a report.
        val copies = chains.ifEmpty {
            app.withText(RealCall.IN_RETRY_STAGE).take(1).associate { it.reference.definingClass to emptyList() }
        }
        val found = copies.map { (place, methods) -> hookOrLeave(CLIENT, place) { hook(app, methods, place) } }
        return found + Conversions.missed(app, found)
    }

    override fun routingPatches(app: AppCode) = Bypasses.find(app)

    private fun hook(app: AppCode, withMarker: List<Code>, place: String): Resolution.Hooked {
        val chain = Chain(app, withMarker)
        val messages = Messages(app, chain)
        val call = RealCall(app, chain, messages)
        val codec = optional { Codec(app, messages) }
        val parts = listOfNotNull(chain, messages, call, Bodies(app, messages), codec, Conversions(app, messages))
        val fields = parts.flatMap { it.fields.toList() }.toMap()
        return Resolution.Hooked(CLIENT, place, parts.flatMap { it.patches }, fields = fields)
    }
}
