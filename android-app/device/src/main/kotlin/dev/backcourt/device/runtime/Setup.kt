package dev.backcourt.device.runtime

import java.io.File
import java.io.IOException
import java.io.OutputStream
import java.io.RandomAccessFile
import java.nio.file.Files
import java.util.zip.ZipFile
import kotlin.concurrent.thread
import kotlin.system.exitProcess

/** Its message is the one line that the user reads. */
internal class SetupFailure(message: String) : Exception(message)

/**
 * Fetches the Android runtime and unpacks it into [target], which appears whole or not at all. It prints lines of
 * `progress TEXT`, and `failure TEXT` before it exits with 1.
 */
internal class Setup(private val target: File) {
    private val downloads = target.resolveSibling("downloads").apply { mkdirs() }
    private val staging = target.resolveSibling("unpacking")
    private var lastProgress = ""

    fun run(): Unit = RandomAccessFile(target.resolveSibling("setup.lock"), "rw").channel.use { lockFile ->
        if (lockFile.tryLock() == null) {
            progress("Waiting for another run to fetch the Android runtime")
            lockFile.lock()
        }
        if (target.isDirectory) return
        val files = fetchAll()
        progress("Unpacking the Android runtime")
        staging.deleteRecursively()
        staging.resolve("lib").mkdirs()
        unpack(files)
        Files.move(staging.toPath(), target.toPath())
        downloads.deleteRecursively()
    }

    private fun fetchAll(): Map<Artifact, File> {
        val downloader = Downloader(downloads, MavenSettings(System.getenv()))
        val total = Artifacts.all.sumOf { it.sizeBytes }
        var done = 0L
        return Artifacts.all.associateWith { artifact ->
            val file = downloader.fetch(artifact) { bytes ->
                progress("Fetching the Android runtime (${total / 1_000_000} MB, once): ${(done + bytes) * 20 / total * 5}%")
            }
            file.also { done += artifact.sizeBytes }
        }
    }

    private fun unpack(files: Map<Artifact, File>) {
        Artifacts.libraries.forEach { files.getValue(it).copyTo(staging.resolve("lib/${it.name}.jar")) }
        ZipFile(files.getValue(Artifacts.fonts)).use { jar ->
            extract(jar, "fonts/", "fonts")
            extract(jar, "hyphen-data/", "hyphen-data")
        }
        ZipFile(files.getValue(Artifacts.android).copyTo(staging.resolve("android.jar"))).use { jar ->
            extract(jar, "hyphen-data/", "hyphen-data")
            extract(jar, "icu/icudt", "icu")
            if (extract(jar, "native/${platform()}/", "native") == 0) {
                throw SetupFailure("The embedded device does not run on ${platform()}. Use an emulator or a phone: --device SERIAL.")
            }
            staging.resolve("compat-changes.txt").writeText(compatChanges(jar).joinToString("\n"))
        }
    }

    private fun extract(jar: ZipFile, prefix: String, folder: String): Int = jar.entries().asSequence()
        .filter { it.name.startsWith(prefix) && !it.isDirectory }
        .onEach { entry ->
            val file = staging.resolve(folder).apply { mkdirs() }.resolve(entry.name.substringAfterLast('/'))
            file.outputStream().use(jar.getInputStream(entry)::transferTo)
        }
        .count()

    /** Lines of `ID SDK`: a behaviour change of Android, and the lowest target SDK that gets it. */
    private fun compatChanges(jar: ZipFile): List<String> = jar.entries().asSequence()
        .filter { it.name.endsWith("_compat_config.xml") }
        .flatMap { Regex("<compat-change [^>]*>").findAll(jar.getInputStream(it).readAllBytes().decodeToString()) }
        .map { change ->
            fun attribute(name: String) = Regex(" $name=\"(\\w+)\"").find(change.value)?.groupValues?.get(1)
            val lowest = Int.MAX_VALUE.takeIf { attribute("disabled") == "true" }
                ?: attribute("enableSinceTargetSdk")?.toInt()
                ?: attribute("enableAfterTargetSdk")?.toInt()?.inc()
            attribute("id")?.let { id -> lowest?.let { "$id $it" } }
        }
        .filterNotNull()
        .toList()

    private fun platform(): String {
        val system = System.getProperty("os.name").lowercase().substringBefore(' ')
        return "$system/${System.getProperty("os.arch").replace("amd64", "x86_64")}"
    }

    private fun progress(text: String) {
        if (text != lastProgress) println("progress $text")
        lastProgress = text
    }
}

fun main(arguments: Array<String>) {
    thread(isDaemon = true) {
        System.`in`.transferTo(OutputStream.nullOutputStream())
        exitProcess(1)
    }
    val target = File(arguments.single())
    try {
        Setup(target).run()
    } catch (failure: SetupFailure) {
        println("failure ${failure.message}")
        exitProcess(1)
    } catch (failure: IOException) {
        println("failure Could not write the Android runtime to $target (${failure.message}). Free some space, or set BACKCOURT_CACHE_DIR.")
        exitProcess(1)
    }
}
