package dev.backcourt.device.process

import android.app.ActivityThread
import android.app.IApplicationThread
import android.os.Looper
import android.os.SystemClock
import android.util.Log
import dev.backcourt.device.call
import dev.backcourt.device.construct
import dev.backcourt.device.field
import dev.backcourt.device.net.AppSockets
import dev.backcourt.device.rootCause
import dev.backcourt.device.setField
import dev.backcourt.device.system.Device
import dev.backcourt.device.system.InstalledApp
import dev.backcourt.device.system.SystemTimer
import java.util.concurrent.CompletableFuture

/** One run of an app: a class loader, a main thread that runs Android's own ActivityThread, and what they start. */
internal class AppProcess private constructor(val app: InstalledApp) {
    val packageName: String = app.packageName
    val pid = ++latestPid

    /** Completes, with the reason, once the process has gone. */
    val ended = CompletableFuture<String>()

    private val loader = SpareLoader.take(app)
    private val started = CompletableFuture<ActivityThread>()
    private val mainThread = Thread(AppThreads.group, ::runMainThread, "main", MAIN_STACK_BYTES)

    /** Where the system sends this process its work. */
    val client: IApplicationThread by lazy { started.join().call("getApplicationThread") as IApplicationThread }

    private fun runMainThread() {
        try {
            val looper = Looper.getMainLooper()
            looper.setField("mThread", mainThread)
            Looper::class.java.field<ThreadLocal<Looper>>("sThreadLocal").set(looper)
            val activityThread = construct("android.app.ActivityThread") as ActivityThread
            ApplicationBinder(activityThread, app, loader.classLoader).bind { started.complete(activityThread) }
            Looper.loop()
        } catch (failure: Throwable) {
            started.completeExceptionally(failure)
            if (AppThreads.isKilled(mainThread)) return
            try {
                mainThread.uncaughtExceptionHandler.uncaughtException(mainThread, failure)
            } finally {
                // The app's own handler may swallow the failure, but there is no process without a main thread.
                crash(mainThread, failure)
            }
        }
    }

    private fun crash(thread: Thread, failure: Throwable) {
        if (AppThreads.isKilled(thread)) return
        val report = "FATAL EXCEPTION: ${thread.name}\nProcess: $packageName, PID: $pid"
        Log.e("AndroidRuntime", report, failure)
        runCatching { dieFromWithin("it crashed: ${failure.rootCause}") }
    }

    /** For the app's own threads. Like a real kill, it does not return. */
    fun dieFromWithin(reason: String) {
        SystemTimer.schedule(this, 0) { Device.endProcess(this, reason) }
        while (AppThreads.ownsCurrentThread()) SystemClock.sleep(Int.MAX_VALUE.toLong())
    }

    /** Only [Device] calls this, holding its lock. */
    fun kill() {
        val stillBlocked = AppThreads.killAll {
            AppSockets.closeAll()
            FrameworkStatics.emptyConnectionPool()
        }
        if (stillBlocked.isNotEmpty()) Log.w("EmbeddedDevice", "Threads still blocked: ${stillBlocked.map { it.name }}")
        current = null
        Thread.setDefaultUncaughtExceptionHandler(null)
        FrameworkStatics.reset()
        loader.close()
    }

    companion object {
        private const val MAIN_STACK_BYTES = 8L * 1024 * 1024

        @Volatile var current: AppProcess? = null
            private set

        @Volatile var latestPid = 1000
            private set

        @Suppress("DEPRECATION")
        fun threadId(): Int = Thread.currentThread().let {
            if (it === current?.mainThread) latestPid else latestPid + it.id.toInt()
        }

        fun start(app: InstalledApp): AppProcess = AppProcess(app).apply {
            JavaDefaults.restore()
            OwnTime.publish()
            current = this
            Thread.setDefaultUncaughtExceptionHandler(::crash)
            mainThread.isDaemon = false
            mainThread.contextClassLoader = loader.classLoader
            mainThread.start()
        }
    }
}
