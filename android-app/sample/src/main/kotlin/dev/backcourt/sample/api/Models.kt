package dev.backcourt.sample.api

// Gson fills these by reflection and ignores Kotlin's types, so whatever a server can leave out is nullable.

data class Feed(val posts: List<Post?>?)

/** [photo] is a path on the API's host. */
data class Post(val id: Int, val author: String?, val text: String?, val photo: String?, val cheers: Int)

data class Draft(val text: String, val photo: String?)

data class Upload(val path: String?)

data class Courts(val courts: List<Court?>?)

data class Court(val name: String?, val surface: String?, val nextFree: String?)

data class Profile(val name: String?, val email: String?)

data class Tally(val count: Int?)
