package dev.backcourt.device.runtime

import java.io.File
import java.io.FileOutputStream
import java.io.IOException
import java.io.OutputStream
import java.net.Authenticator
import java.net.HttpURLConnection
import java.nio.file.Files
import java.nio.file.StandardCopyOption
import java.security.DigestInputStream
import java.security.MessageDigest
import java.util.HexFormat

/** Brings artifacts into [folder]. A file gets its real name only once its checksum is right. */
internal class Downloader(private val folder: File, private val maven: MavenSettings) {
    /** [onProgress] hears how many of this artifact's bytes are here. */
    fun fetch(artifact: Artifact, onProgress: (Long) -> Unit): File {
        val whole = folder.resolve(artifact.fileName)
        listOf(whole, maven.localRepository.resolve(artifact.path)).find { isIntact(it, artifact) }?.let { return it }
        val part = folder.resolve("${artifact.fileName}.part")
        val resumed = part.length() > 0
        download(artifact, part, onProgress)
        var intact = isIntact(part, artifact)
        if (!intact && resumed) {
            // The half that an earlier run left may be the bad one.
            part.delete()
            download(artifact, part, onProgress)
            intact = isIntact(part, artifact)
        }
        if (!intact) {
            part.delete()
            throw failure(artifact, "its checksum is wrong")
        }
        return Files.move(part.toPath(), whole.toPath(), StandardCopyOption.REPLACE_EXISTING).toFile()
    }

    private fun download(artifact: Artifact, part: File, onProgress: (Long) -> Unit) {
        if (part.length() >= artifact.sizeBytes) return
        try {
            val connection = open(artifact, part.length())
            val status = connection.responseCode
            if (status != 200 && status != 206) throw failure(artifact, "the server answered $status")
            connection.inputStream.use { input ->
                FileOutputStream(part, status == 206).use { output ->
                    val buffer = ByteArray(BUFFER_BYTES)
                    while (part.length() <= artifact.sizeBytes) {
                        output.write(buffer, 0, input.read(buffer).takeIf { it >= 0 } ?: break)
                        onProgress(part.length())
                    }
                }
            }
            val promised = connection.contentLengthLong
            if (part.length() < artifact.sizeBytes && (status == 206 || promised == artifact.sizeBytes)) {
                throw failure(artifact, "the connection closed early")
            }
        } catch (cause: IOException) {
            throw failure(artifact, "${cause.javaClass.simpleName}: ${cause.message}")
        }
    }

    private fun open(artifact: Artifact, offset: Long): HttpURLConnection {
        val url = maven.repository.resolve(artifact.path).toURL()
        return ((maven.proxy?.let(url::openConnection) ?: url.openConnection()) as HttpURLConnection).apply {
            connectTimeout = TIMEOUT_MS
            readTimeout = TIMEOUT_MS
            if (offset > 0) setRequestProperty("Range", "bytes=$offset-")
            setAuthenticator(
                object : Authenticator() {
                    override fun getPasswordAuthentication() = when {
                        requestorType == RequestorType.PROXY -> maven.proxyLogin
                        else -> maven.repositoryLogin.takeIf { requestingHost == url.host }
                    }
                },
            )
        }
    }

    private fun isIntact(file: File, artifact: Artifact): Boolean {
        if (file.length() != artifact.sizeBytes) return false
        val digest = MessageDigest.getInstance("SHA-256")
        DigestInputStream(file.inputStream(), digest).use { it.copyTo(OutputStream.nullOutputStream(), BUFFER_BYTES) }
        return HexFormat.of().formatHex(digest.digest()) == artifact.sha256
    }

    private fun failure(artifact: Artifact, reason: String) = SetupFailure(
        "Could not download ${artifact.fileName} from ${maven.repository.host}: $reason. " +
            "Run again to resume, or name a mirror in BACKCOURT_MAVEN_REPOSITORY.",
    )

    private companion object {
        const val BUFFER_BYTES = 1 shl 18
        const val TIMEOUT_MS = 30_000
    }
}
