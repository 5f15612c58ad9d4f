package dev.backcourt.device.process

import dev.backcourt.device.call
import dev.backcourt.device.dex.AppClassLoader
import dev.backcourt.device.system.InstalledApp
import java.lang.invoke.MethodHandles
import java.lang.invoke.MethodType
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.Executors

/**
 * The class loader of one process, made before that process starts. Defining and linking its classes is a third of a
 * launch, and runs none of the app's code, so it is done on another thread while the process before is still at work.
 */
internal class SpareLoader private constructor(private val app: InstalledApp, private val history: History) {
    /** The classes that an app's latest processes have used, in the order of their first use. Only [worker] has it. */
    private class History {
        var processes = 0
        val lastUse = LinkedHashMap<String, Int>()
    }

    private val prepared = HashMap<String, Class<*>>()
    private val askedFor = ConcurrentLinkedQueue<String>()

    @Volatile private var isTaken = false

    val classLoader = AppClassLoader(app.apk, app.code) { name -> if (isTaken) askedFor += name }

    /** Call once the process has gone. */
    fun close() {
        classLoader.close()
        worker.execute(::noteUse)
        next?.let { worker.execute(it::prepare) }
    }

    private fun prepare() {
        for (name in history.lastUse.keys - prepared.keys) {
            synchronized(this) {
                if (isTaken) return
                runCatching { prepared[name] = Class.forName(name, false, classLoader).also(::link) }
            }
        }
    }

    /** The JVM has no call for this, but links a class before it searches it for a member. */
    private fun link(type: Class<*>) {
        if (type.classLoader !== classLoader) return
        MethodHandles.privateLookupIn(type, MethodHandles.lookup()).findVirtual(type, "hashCode", HASH_CODE)
    }

    /** Nothing is prepared from here on. An app's thread that waited for the worker's lock on a class would look idle. */
    private fun handOver() {
        isTaken = true
        synchronized(this) {}
    }

    private fun noteUse() = with(history) {
        processes++
        val initialised = prepared.filterValues { unsafe.call("shouldBeInitialized", it) == false }.keys
        for (name in initialised + askedFor) lastUse[name] = processes
        lastUse.values.removeIf { processes - it >= PROCESSES_REMEMBERED }
    }

    companion object {
        /** Bounds the work for an app whose tests go through many different screens. */
        private const val PROCESSES_REMEMBERED = 5

        private val HASH_CODE = MethodType.methodType(Int::class.java)
        private val unsafe = checkNotNull(Class.forName("jdk.internal.misc.Unsafe").call("getUnsafe"))
        private val worker = Executors.newSingleThreadExecutor { work ->
            Thread(AppThreads.group.parent, work, "spare-loader").apply { isDaemon = true }
        }

        @Volatile private var next: SpareLoader? = null

        /** Gives a loader in which nothing has run, and begins the one after it. */
        @Synchronized
        fun take(app: InstalledApp): SpareLoader {
            next?.handOver()
            val taken = next?.takeIf { it.app === app } ?: SpareLoader(app, History()).apply { handOver() }
            next = SpareLoader(app, taken.history).also { worker.execute(it::prepare) }
            return taken
        }

        fun awaitPrepared() {
            worker.submit {}.get()
        }
    }
}
