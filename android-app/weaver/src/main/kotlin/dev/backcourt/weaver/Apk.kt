package dev.backcourt.weaver

import java.io.Closeable
import java.io.File
import java.io.IOException
import java.util.zip.CRC32
import java.util.zip.Deflater
import java.util.zip.ZipEntry
import java.util.zip.ZipFile
import java.util.zip.ZipOutputStream

/** The user's archive. */
internal class Apk(file: File) : Closeable {
    private val zip = readable { ZipFile(file) }
    private val entries = readable { zip.entries().toList() }

    init {
        val problem = problem()
        if (problem != null) {
            zip.close()
            throw problem
        }
    }

    fun manifest(): Manifest = Manifest.parse(read(zip.getEntry(MANIFEST)))

    /** Android stops at the first gap in the numbering, and so does this. */
    fun dexFiles(): List<Dex> = generateSequence(0) { it + 1 }
        .map { zip.getEntry(dexName(it)) }
        .takeWhile { it != null }
        .toList().parallelStream()
        .map { Dex(it.name, read(it)) }
        .toList()

    /** Writes the archive again with other code and perhaps another manifest, and without what that makes stale. */
    fun copyTo(target: File, code: List<ByteArray>, manifest: ByteArray?) = zipTo(target).use { output ->
        output.setLevel(Deflater.BEST_SPEED)
        for (entry in entries.distinctBy { it.name }) {
            if (entry.isDirectory || REPLACED.matches(entry.name)) continue
            output.add(entry.name, manifest.takeIf { entry.name == MANIFEST } ?: read(entry), entry.method)
        }
        code.forEachIndexed { index, bytes -> output.add(dexName(index), bytes, ZipEntry.STORED) }
    }

    override fun close() = zip.close()

    private fun problem(): BadInput? = when {
        has("BundleConfig.pb") -> BadInput("it is an app bundle, not an APK.", kind = BadInput.Kind.BUNDLE)

        !has(MANIFEST) && has("universal.apk") ->
            BadInput("it is a set of APKs.", kind = BadInput.Kind.SET_WITH_UNIVERSAL_APK)

        !has(MANIFEST) && entries.any { it.name.endsWith(".apk") } ->
            BadInput("it is a set of APKs, each with a part of the app. $USE_THE_BUNDLE")

        !has(MANIFEST) -> BadInput("it has no $MANIFEST, so it is not an APK.")

        !has(dexName(0)) -> BadInput("it has no ${dexName(0)}, so it may be a split. $USE_THE_BUNDLE")

        entries.sumOf { it.size } > MAX_UNPACKED_BYTES -> {
            val limit = "${MAX_UNPACKED_BYTES shr 30} GiB"
            BadInput("it unpacks to more than $limit, which is the limit. Use a build with fewer assets.")
        }

        else -> null
    }

    private fun has(name: String) = zip.getEntry(name) != null

    private fun read(entry: ZipEntry): ByteArray = readable {
        if (entry.size > MAX_ENTRY_BYTES) {
            val limit = "${MAX_ENTRY_BYTES shr 20} MiB"
            throw BadInput("${entry.name} is larger than $limit, which is the limit. Use a build without it.")
        }
        // The size in the index bounds the read, so an entry cannot unpack to more than it declared.
        val bytes = ByteArray(entry.size.toInt())
        zip.getInputStream(entry).use { it.readNBytes(bytes, 0, bytes.size) }
        if (checksum(bytes) != entry.crc) throw IOException("${entry.name} fails its checksum")
        bytes
    }

    private fun ZipOutputStream.add(name: String, bytes: ByteArray, compression: Int) {
        val entry = ZipEntry(name)
        entry.time = FIXED_TIME_MS
        entry.method = compression
        entry.size = bytes.size.toLong()
        entry.crc = checksum(bytes)
        putNextEntry(entry)
        write(bytes)
    }

    private companion object {
        const val MANIFEST = "AndroidManifest.xml"
        const val USE_THE_BUNDLE =
            "Name the app's bundle or its Gradle folder, for the commands that make one whole APK."
        const val MAX_UNPACKED_BYTES = 2L shl 30
        const val MAX_ENTRY_BYTES = 512L shl 20
        const val FIXED_TIME_MS = 347_155_200_000L
        val REPLACED = Regex(
            """classes\d*\.dex|META-INF/([^/]+\.(SF|RSA|DSA|EC)|MANIFEST\.MF)|stamp-cert-sha256|assets/dexopt/baseline\.prof.*""",
        )

        fun dexName(index: Int) = if (index == 0) "classes.dex" else "classes${index + 1}.dex"

        fun zipTo(target: File) = ZipOutputStream(target.outputStream().buffered())

        fun checksum(bytes: ByteArray) = CRC32().apply { update(bytes) }.value

        fun <T> readable(read: () -> T): T = try {
            read()
        } catch (cause: IOException) {
            throw BadInput("it is damaged or is not an APK (${cause.message}). Build or download it again.", cause)
        }
    }
}
