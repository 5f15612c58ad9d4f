package dev.backcourt.device.process

import android.database.sqlite.SQLiteDatabase
import android.os.Looper
import com.android.okhttp.ConfigAwareConnectionPool
import dalvik.system.VMRuntime
import dev.backcourt.device.call
import dev.backcourt.device.field
import dev.backcourt.device.setField
import org.robolectric.RuntimeEnvironment
import org.robolectric.shadow.api.Shadow
import org.robolectric.shadows.ShadowEventLog
import org.robolectric.shadows.ShadowStatsLog
import java.lang.ref.Reference
import java.lang.reflect.Modifier
import java.util.Arrays

/** Makes Android's framework forget a dead process: its classes, its threads, its windows and its open files. */
internal object FrameworkStatics {
    /** Classes whose static state is all the process's. They are initialised again. */
    private val reinitialised = listOf(
        "android.os.AsyncTask",
        "android.app.QueuedWork",
        "android.app.SharedPreferencesImpl",
        "android.app.ResourcesManager",
        "android.app.LoadedApk",
        "android.net.ConnectivityManager",
        "android.view.WindowManagerGlobal",
    )

    /** Single fields. A collection or an array is emptied, and anything else set to null. */
    private val cleared = mapOf(
        "android.app.ActivityThread" to "sCurrentActivityThread sMainThreadHandler",
        "android.app.ContextImpl" to "sSharedPrefsCache",
        "android.content.AsyncQueryHandler" to "sLooper",
        "android.app.Fragment" to "sClassMap",
        "android.app.servertransaction.ClientTransactionListenerController" to "sController",
        "android.hardware.display.DisplayManagerGlobal" to "sInstance",
        "android.os.Parcel" to "mCreators sPairedCreators",
        "android.os.SystemProperties" to "sChangeCallbacks",
        "android.view.Choreographer" to "mMainInstance",
        "android.view.LayoutInflater" to "sConstructorMap",
        "android.view.ViewRootImpl" to "sConfigCallbacks",
        "android.view.accessibility.AccessibilityManager" to "sInstance",
        "android.view.accessibility.AccessibilityNodeIdManager" to "sIdManager",
        "android.view.inputmethod.InputMethodManager" to "sInstance sInstanceMap",
        "android.transition.TransitionInflater" to "sConstructors",
        "android.transition.TransitionManager" to "sPendingTransitions",
        "android.animation.PropertyValuesHolder" to "sSetterPropertyMap sGetterPropertyMap",
        "android.animation.PropertyValuesHolder\$FloatPropertyValuesHolder" to "sJNISetterPropertyMap",
        "android.animation.PropertyValuesHolder\$IntPropertyValuesHolder" to "sJNISetterPropertyMap",
        "android.graphics.drawable.DrawableInflater" to "CONSTRUCTOR_MAP",
        "android.preference.GenericInflater" to "sConstructorMap",
        "com.android.internal.util.ArrayUtils" to "sCache",
    )

    fun reset() {
        closeDatabases()
        emptyMainLooper()
        emptyRobolectricsRecords()
        // The pool's executor was shut down along with its thread.
        ConfigAwareConnectionPool.getInstance().setField("connectionPool", null)
        reinitialised.mapNotNull(::ifLoaded).forEach(::reinitialise)
        for ((name, fields) in cleared) {
            val type = ifLoaded(name) ?: continue
            fields.split(' ').forEach { clear(type, it) }
        }
    }

    /** The pool's cleaner thread ignores interrupts, and ends only when the pool is empty. */
    fun emptyConnectionPool() {
        val pool = ConfigAwareConnectionPool.getInstance().get()
        synchronized(pool) { pool.field<MutableCollection<*>>("connections").clear() }
    }

    private val findLoadedClass = ClassLoader::class.java.getDeclaredMethod("findLoadedClass", String::class.java)
        .apply { isAccessible = true }

    private fun ifLoaded(name: String) = findLoadedClass.invoke(ClassLoader.getSystemClassLoader(), name) as Class<*>?

    private fun reinitialise(type: Class<*>) {
        type.declaredFields
            .filter { Modifier.isStatic(it.modifiers) && !it.type.isPrimitive && it.type != String::class.java }
            .forEach { type.setField(it.name, null) }
        // Robolectric's instrumentation turns each static initialiser into this method.
        if (type.declaredMethods.any { it.name == "__staticInitializer__" }) type.call("__staticInitializer__")
    }

    private fun clear(type: Class<*>, name: String) {
        when (val value = type.field<Any?>(name)) {
            is MutableMap<*, *> -> value.clear()
            is MutableCollection<*> -> value.clear()
            is android.util.SparseArray<*> -> value.clear()
            is Array<*> -> Arrays.fill(value, null)
            else -> type.setField(name, null)
        }
    }

    /** Robolectric keeps these for a test to inspect, and counts on the test ending. */
    private fun emptyRobolectricsRecords() {
        @Suppress("DEPRECATION")
        RuntimeEnvironment.application = null
        ShadowEventLog.clearAll()
        ShadowStatsLog.reset()
        val runtime = Shadow.extract<Any>(VMRuntime.getRuntime())
        val arrays = runtime.field<MutableMap<*, Reference<*>>>("nonMovableArraysReverse")
        synchronized(arrays) { arrays.values.removeIf { it.get() == null } }
    }

    /** Handlers in statics point at the main looper, so it lives on; each process runs it on a new thread. */
    private fun emptyMainLooper() {
        val looper = Looper.getMainLooper()
        looper.setField("mInLoop", false)
        looper.setMessageLogging(null)
        with(looper.queue) {
            synchronized(this) {
                call("removeAllMessagesLocked")
                field<MutableList<*>>("mIdleHandlers").clear()
                setField("mPendingIdleHandlers", null)
            }
        }
    }

    /** A connection in mid-transaction holds a file lock, which would block the next process. */
    private fun closeDatabases() {
        val type = ifLoaded("android.database.sqlite.SQLiteDatabase") ?: return
        for (database in (type.call("getActiveDatabases") as List<*>).filterIsInstance<SQLiteDatabase>()) {
            val busy = database.field<Any?>("mConnectionPoolLocked")?.field<Map<Any, *>>("mAcquiredConnections")
            busy?.keys?.toList()?.forEach { runCatching { it.call("close") } }
            database.call("dispose", false)
        }
    }
}
