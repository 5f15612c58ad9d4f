package dev.backcourt.testapp.current.api

import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable

@Serializable
data class CourtSummary(val id: Int, val name: String, val indoor: Boolean = false, val photo: String? = null)

@Serializable
data class CourtDetails(val name: String, val review: String)

@Serializable
data class Credentials(val email: String, val password: String)

@Serializable
data class Grant(@SerialName("access_token") val accessToken: String)

@Serializable
data class Profile(val name: String)
