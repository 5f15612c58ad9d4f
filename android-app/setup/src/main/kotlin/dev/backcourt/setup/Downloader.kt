package dev.backcourt.setup

import dev.backcourt.device.SetupFailure
import org.eclipse.aether.ConfigurationProperties
import org.eclipse.aether.DefaultRepositorySystemSession
import org.eclipse.aether.spi.connector.transport.GetTask
import org.eclipse.aether.spi.connector.transport.TransportListener
import org.eclipse.aether.spi.connector.transport.http.HttpTransporterException
import org.eclipse.aether.supplier.RepositorySystemSupplier
import org.eclipse.aether.transport.apache.ApacheTransporterConfigurationKeys
import java.io.File
import java.net.URI
import java.nio.ByteBuffer
import java.nio.file.Files
import java.nio.file.StandardCopyOption

/** Brings artifacts into [folder]. A file gets its real name only once its checksum is right. */
internal class Downloader(private val folder: File, private val maven: MavenSettings) {
    private val repository = maven.remoteRepository()
    private val session = DefaultRepositorySystemSession { false }
        .setConfigProperty(ConfigurationProperties.REQUEST_TIMEOUT, 30_000)
        .setConfigProperty(ApacheTransporterConfigurationKeys.CONFIG_PROP_USE_SYSTEM_PROPERTIES, true)
    private val transporters = RepositorySystemSupplier().transporterProvider

    /** [onProgress] hears how many of this artifact's bytes are here. */
    fun fetch(artifact: Artifact, onProgress: (Long) -> Unit): File {
        val whole = folder.resolve(artifact.fileName)
        listOf(whole, maven.localRepository.resolve(artifact.path)).find(artifact::isIntact)?.let { return it }
        val part = folder.resolve("${artifact.fileName}.part")
        val resumed = part.length() > 0
        if (part.length() < artifact.sizeBytes) download(artifact, part, onProgress)
        if (artifact.isIntact(part)) {
            return Files.move(part.toPath(), whole.toPath(), StandardCopyOption.REPLACE_EXISTING).toFile()
        }
        Files.delete(part.toPath())
        // The half that an earlier run left may be the bad one.
        return if (resumed) fetch(artifact, onProgress) else throw failure(artifact, "its checksum is wrong")
    }

    private fun download(artifact: Artifact, part: File, onProgress: (Long) -> Unit) {
        // The resolver throws an unfinished file away, so what arrives is also kept here, for the next run to resume.
        val listener = object : TransportListener() {
            override fun transportStarted(offset: Long, length: Long) {
                if (offset == 0L) part.delete()
            }

            override fun transportProgressed(data: ByteBuffer) {
                part.appendBytes(ByteArray(data.remaining()).also(data::get))
                check(part.length() <= artifact.sizeBytes) { "it is too long, so its checksum is wrong" }
                onProgress(part.length())
            }
        }
        val task = GetTask(URI(artifact.path)).setDataPath(part.toPath(), part.exists()).setListener(listener)
        try {
            transporters.newTransporter(session, repository).use { it.get(task) }
        } catch (refusal: HttpTransporterException) {
            throw failure(artifact, "the server answered ${refusal.statusCode}")
        } catch (cause: Exception) {
            throw failure(artifact, "${cause.javaClass.simpleName}: ${cause.message}")
        }
    }

    private fun failure(artifact: Artifact, reason: String) = SetupFailure(
        "Could not download ${artifact.fileName} from ${repository.host}: $reason. " +
            "Run again to resume, or name a mirror in BACKCOURT_MAVEN_REPOSITORY.",
    )
}
