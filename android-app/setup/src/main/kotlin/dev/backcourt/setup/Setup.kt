package dev.backcourt.setup

import dev.backcourt.device.SetupFailure
import dev.backcourt.device.SetupStep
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
        val downloader = Downloader(downloads, MavenSettings())
        val total = Artifacts.all.sumOf { it.sizeBytes }
        var done = 0L
        return Artifacts.all.associateWith { artifact ->
            val file = earlierCopyOf(artifact) ?: downloader.fetch(artifact) { bytes ->
                val percent = (done + bytes) * 20 / total * 5
                progress("Fetching the Android runtime (${total / 1_000_000} MB, once): $percent%")
            }
            done += artifact.sizeBytes
            file
        }
    }

    /** Most of a runtime that is damaged, or of an earlier layout, need not be fetched again. */
    private fun earlierCopyOf(artifact: Artifact): File? = downloads.parentFile.listFiles().orEmpty()
        .flatMap { listOf(it.resolve("android.jar"), it.resolve("lib/${artifact.name}.jar")) }
        .find(artifact::isIntact)

    private fun unpack(files: Map<Artifact, File>, output: File) {
        Artifacts.libraries.forEach { files.getValue(it).copyTo(output.resolve("lib/${it.name}.jar")) }
        ZipFile(files.getValue(Artifacts.fonts)).use { jar ->
            extract(jar, "fonts/", output.resolve("fonts"))
            extract(jar, "hyphen-data/", output.resolve("hyphen-data"))
        }
        ZipFile(files.getValue(Artifacts.android).copyTo(output.resolve("android.jar"))).use { jar ->
            extract(jar, "hyphen-data/", output.resolve("hyphen-data"))
            extract(jar, "icu/icudt", output.resolve("icu"))
            if (extract(jar, "native/${platform()}/", output.resolve("native")) == 0) {
                val wayOut = "Use an emulator or a phone: --device SERIAL."
                throw SetupFailure("The embedded device does not run on ${platform()}. $wayOut")
            }
            output.resolve("compat-changes.txt").writeText(compatChanges(jar).joinToString("\n"))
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
        .mapNotNull { change ->
            fun attribute(name: String) = Regex(" $name=\"(\\w+)\"").find(change.value)?.groupValues?.get(1)
            val lowest = Int.MAX_VALUE.takeIf { attribute("disabled") == "true" }
                ?: attribute("enableSinceTargetSdk")?.toInt()
                ?: attribute("enableAfterTargetSdk")?.toInt()?.inc()
            attribute("id")?.let { id -> lowest?.let { "$id $it" } }
        }
        .toList()

    private fun platform(): String {
        val system = System.getProperty("os.name").lowercase().substringBefore(' ')
        return "$system/${System.getProperty("os.arch").replace("amd64", "x86_64")}"
    }
}

fun main(arguments: Array<String>) = Setup(File(arguments.single())).runAsProgram()
