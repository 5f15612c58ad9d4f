package dev.backcourt.device

import dev.backcourt.device.boot.Framework
import dev.backcourt.device.boot.runForTraining
import dev.backcourt.device.http.DeviceServer
import dev.backcourt.device.net.SocketHooks
import dev.backcourt.device.system.Device
import java.io.File
import java.io.InputStream
import java.io.OutputStream
import kotlin.concurrent.thread
import kotlin.system.exitProcess

/** The folders that the harness hands to the device. */
internal object Folders {
    /** The unpacked Android runtime. Read only. */
    val runtime = File(System.getProperty("backcourt.runtime"))

    /** What has been derived from the runtime for this version of the device. Read only. */
    val build = File(System.getProperty("backcourt.build"))

    /** Translated classes, shared by every device of this user. */
    val translations = File(System.getProperty("backcourt.translations"))

    /** This device's own storage, which goes when the device does. */
    val storage = File(System.getProperty("java.io.tmpdir"))
}

/** Boots the device, prints one line with its port, and runs until standard input closes. */
fun main() {
    val parent = System.`in`
    // Once the device has booted, these two belong to the app and go to logcat.
    val announcements = System.out
    val errors = System.err
    System.setIn(InputStream.nullInputStream())
    thread(name = "parent-watch") {
        parent.transferTo(OutputStream.nullOutputStream())
        Folders.storage.deleteRecursively()
        Runtime.getRuntime().halt(0)
    }
    // Ctrl-C reaches the JVM as well as its parent, which may then be gone before it can tidy up.
    Runtime.getRuntime().addShutdownHook(Thread { Folders.storage.deleteRecursively() })
    try {
        SocketHooks.install()
        Framework.boot()
        Device.boot()
        val server = DeviceServer()
        System.getProperty("backcourt.training")?.let { runForTraining(File(it), server.port) }
        announcements.println("""{"port":${server.port},"token":"${server.token}"}""")
    } catch (failure: Throwable) {
        failure.printStackTrace(errors)
        exitProcess(1)
    }
}
