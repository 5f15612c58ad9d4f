package dev.backcourt.device.runtime

import java.io.File
import java.util.zip.ZipFile

/** Fetches the Android runtime and unpacks it. */
internal class Setup(target: File) : SetupStep(target) {
    private val downloads = target.resolveSibling("downloads")

    override fun writeTo(folder: File) {
        downloads.mkdirs()
        val files = fetchAll()
        progress("Unpacking the Android runtime")
        unpack(files, folder)
        downloads.deleteRecursively()
    }

    private fun fetchAll(): Map<Artifact, File> {
        val downloader = Downloader(downloads, MavenSettings(System.getenv()))
        val total = Artifacts.all.sumOf { it.sizeBytes }
        var done = 0L
        return Artifacts.all.associateWith { artifact ->
            val file = downloader.fetch(artifact) { bytes ->
                progress(
                    "Fetching the Android runtime (${total / 1_000_000} MB, once): ${(done + bytes) * 20 / total * 5}%",
                )
            }
            file.also { done += artifact.sizeBytes }
        }
    }

    private fun unpack(files: Map<Artifact, File>, staging: File) {
        Artifacts.libraries.forEach { files.getValue(it).copyTo(staging.resolve("lib/${it.name}.jar")) }
        ZipFile(files.getValue(Artifacts.fonts)).use { jar ->
            extract(jar, "fonts/", staging.resolve("fonts"))
            extract(jar, "hyphen-data/", staging.resolve("hyphen-data"))
        }
        ZipFile(files.getValue(Artifacts.android).copyTo(staging.resolve("android.jar"))).use { jar ->
            extract(jar, "hyphen-data/", staging.resolve("hyphen-data"))
            extract(jar, "icu/icudt", staging.resolve("icu"))
            if (extract(jar, "native/${platform()}/", staging.resolve("native")) == 0) {
                throw SetupFailure(
                    "The embedded device does not run on ${platform()}. Use an emulator or a phone: --device SERIAL.",
                )
            }
            staging.resolve("compat-changes.txt").writeText(compatChanges(jar).joinToString("\n"))
        }
    }

    private fun extract(jar: ZipFile, prefix: String, folder: File): Int = jar.entries().asSequence()
        .filter { it.name.startsWith(prefix) && !it.isDirectory }
        .onEach { entry ->
            val file = folder.apply { mkdirs() }.resolve(entry.name.substringAfterLast('/'))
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
}

fun main(arguments: Array<String>) = Setup(File(arguments.single())).runAsProgram()
