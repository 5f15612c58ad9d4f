package dev.backcourt.device.link

import dev.backcourt.device.SetupStep
import org.objectweb.asm.ClassReader
import java.io.File
import java.util.zip.CRC32
import java.util.zip.ZipEntry
import java.util.zip.ZipFile
import java.util.zip.ZipOutputStream

/** Derives from the runtime what this version of the device boots from. */
internal class Linker(private val runtime: File, target: File) : SetupStep(target) {
    private val deviceJars = System.getProperty("java.class.path").split(File.pathSeparator).map(::File)

    override fun writeTo(folder: File) {
        progress("Preparing the embedded device (once for each version)")
        // The JVM's class-data archive holds only while its jars keep their paths and dates, which npm does not promise.
        deviceJars.forEach { it.copyTo(folder.resolve("lib/${it.name}")) }
        ZipFile(runtime.resolve("android.jar")).use { android ->
            val entries = android.entries().toList().filterNot { it.isDirectory }
            val linker = linkerFor(android)
            val classes = entries.filter { LINKED.matches(it.name) }.parallelStream()
                .map { it.name to linker.link(android.read(it)) }
                .toList()
            store(folder.resolve("linked.jar"), classes.asSequence())
            // Robolectric indexes every entry of the file that holds the framework's resources.
            val resources = entries.asSequence().filter { RESOURCES.matches(it.name) }
            store(folder.resolve("framework-res.apk"), resources.map { it.name to android.read(it) })
        }
    }

    private fun linkerFor(android: ZipFile): ClassLinker {
        val shadowJars = deviceJars.filter { it.name == "device.jar" } + runtime.resolve("lib/shadows-framework.jar")
        val shadows = ShadowIndex(shadowJars)
        val withAncestors = shadows.shadowedClasses.flatMapTo(HashSet()) { shadowed ->
            generateSequence(shadowed) { name ->
                android.getEntry("$name.class")?.let { ClassReader(android.read(it)).superName }
            }
        }
        return ClassLinker(shadows, withAncestors)
    }

    private fun ZipFile.read(entry: ZipEntry): ByteArray = getInputStream(entry).use { it.readAllBytes() }

    /** Uncompressed, which is quicker both to write and to read. */
    private fun store(file: File, files: Sequence<Pair<String, ByteArray?>>) {
        ZipOutputStream(file.outputStream().buffered()).use { zip ->
            for ((name, bytes) in files) {
                val entry = ZipEntry(name)
                entry.size = bytes?.size?.toLong() ?: continue
                entry.method = ZipEntry.STORED
                entry.crc = CRC32().apply { update(bytes) }.value
                zip.putNextEntry(entry)
                zip.write(bytes)
            }
        }
    }

    private companion object {
        /** The packages that apps use most. The rest of the framework still runs, as Robolectric left it. */
        val LINKED = Regex(
            "(android/(animation|app|compat|ddm|hardware/(display|input)|net|os|permission|system|util|window|" +
                "app/(compat|servertransaction)|security/(keystore2?|net/config)|security|" +
                "system/keystore2|hardware/security/keymint)/[^/]+|" +
                "(android/(content|database|graphics|text|transition|view|widget)|dalvik|libcore|" +
                "com/android/internal/(graphics|org/bouncycastle|os|policy|util|view|widget))/.+|" +
                ".+/(Flags|FeatureFlagsImpl))\\.class",
        )
        val RESOURCES = Regex("AndroidManifest\\.xml|resources\\.arsc|(res|assets)/.+")
    }
}

fun main(arguments: Array<String>) = Linker(runtime = File(arguments[0]), target = File(arguments[1])).runAsProgram()
