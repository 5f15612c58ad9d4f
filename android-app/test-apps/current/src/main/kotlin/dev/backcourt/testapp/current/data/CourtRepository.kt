package dev.backcourt.testapp.current.data

import dev.backcourt.testapp.current.api.CourtsApi
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.withContext

/** Screens read the database, and the network only ever writes to it. */
class CourtRepository(private val api: CourtsApi, private val dao: CourtDao) {
    fun watch(indoorOnly: Boolean): Flow<List<Court>> = dao.watch(indoorOnly)

    suspend fun refresh() {
        val courts = api.courts().map { Court(it.id, it.name, it.indoor, it.photo) }
        withContext(Dispatchers.IO) { dao.replaceAll(courts) }
    }
}
