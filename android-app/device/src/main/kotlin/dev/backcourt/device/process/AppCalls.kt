package dev.backcourt.device.process

import android.util.Log
import java.io.File
import java.io.IOException
import java.net.URLStreamHandlerFactory

/** What translated app code calls in place of the JDK methods that `Redirects` lists, and of a method too long. */
@Suppress("unused")
object AppCalls {
    @JvmStatic
    fun exit(status: Int) {
        Log.i("AndroidRuntime", "VM exiting with result code $status.")
        AppProcess.current?.dieFromWithin("it exited with status $status")
    }

    @JvmStatic
    fun exit(runtime: Runtime, status: Int) = exit(status)

    @JvmStatic
    fun halt(runtime: Runtime, status: Int) = exit(status)

    /** An error rather than a crash, since libraries often carry on without their optional native part. */
    @JvmStatic
    fun load(path: String): Unit = throw UnsatisfiedLinkError(refuse("the native library ${File(path).name}"))

    @JvmStatic
    fun load(runtime: Runtime, path: String) = load(path)

    @JvmStatic
    fun loadLibrary(name: String) = load("lib$name.so")

    @JvmStatic
    fun loadLibrary(runtime: Runtime, name: String) = loadLibrary(name)

    @JvmStatic
    fun tooLong(method: String): Error = LinkageError(refuse("the method $method, which is too long for the JVM"))

    @JvmStatic
    fun start(builder: ProcessBuilder): Process = run(builder.command().firstOrNull())

    @JvmStatic
    fun exec(runtime: Runtime, command: String): Process = run(command)

    @JvmStatic
    fun exec(runtime: Runtime, command: String, variables: Array<String>?): Process = run(command)

    @JvmStatic
    fun exec(runtime: Runtime, command: String, variables: Array<String>?, folder: File?): Process = run(command)

    @JvmStatic
    fun exec(runtime: Runtime, command: Array<String>): Process = run(command.firstOrNull())

    @JvmStatic
    fun exec(runtime: Runtime, command: Array<String>, variables: Array<String>?): Process = exec(runtime, command)

    @JvmStatic
    fun exec(runtime: Runtime, command: Array<String>, variables: Array<String>?, folder: File?): Process =
        exec(runtime, command)

    /** Android kills a process without running its hooks. */
    @JvmStatic
    fun addShutdownHook(runtime: Runtime, hook: Thread) = Unit

    @JvmStatic
    fun setURLStreamHandlerFactory(factory: URLStreamHandlerFactory?) = JavaDefaults.useUrlHandlers(factory)

    private fun run(program: String?): Nothing = throw IOException(refuse("the program $program"))

    /** Logs and returns the message for something that only real Android can run. */
    internal fun refuse(what: String): String =
        "The embedded device cannot run $what. Use an emulator or a phone: --device SERIAL."
            .also { Log.e("EmbeddedDevice", it) }
}
