package dev.backcourt.weaver

import com.android.tools.smali.dexlib2.iface.ClassDef

/** Who extends whom. A call names the type that the caller saw, which may be any subtype of a hooked one. */
internal class Hierarchy(classes: List<ClassDef>) {
    private val byType = classes.asReversed().associateBy { it.type }
    private val children = HashMap<String, MutableList<String>>()

    init {
        for ((child, parent) in PLATFORM_PARENTS) link(child, parent)
        for ((type, definition) in byType) {
            definition.superclass?.let { link(type, it) }
            for (parent in definition.interfaces) link(type, parent)
        }
    }

    operator fun get(type: String): ClassDef? = byType[type]

    fun withSubtypes(type: String): Set<String> {
        val found = linkedSetOf(type)
        val pending = ArrayDeque(found)
        while (pending.isNotEmpty()) children[pending.removeFirst()]?.filterTo(pending, found::add)
        return found
    }

    private fun link(child: String, parent: String) {
        children.getOrPut(parent) { mutableListOf() }.add(child)
    }

    private companion object {
        /** The platform is not in the APK, so the part of it that lies under a hooked type is listed here. */
        val PLATFORM_PARENTS = listOf(
            "java/util/GregorianCalendar" to "java/util/Calendar",
            "java/util/concurrent/ExecutorService" to "java/util/concurrent/Executor",
            "java/util/concurrent/ScheduledExecutorService" to "java/util/concurrent/ExecutorService",
            "java/util/concurrent/ThreadPoolExecutor" to "java/util/concurrent/ExecutorService",
            "java/util/concurrent/ScheduledThreadPoolExecutor" to "java/util/concurrent/ThreadPoolExecutor",
            "java/util/concurrent/ForkJoinPool" to "java/util/concurrent/ExecutorService",
            "java/net/HttpURLConnection" to "java/net/URLConnection",
            "javax/net/ssl/HttpsURLConnection" to "java/net/HttpURLConnection",
            "android/content/ContextWrapper" to "android/content/Context",
            "android/app/Application" to "android/content/ContextWrapper",
            "android/app/Service" to "android/content/ContextWrapper",
            "android/app/Activity" to "android/content/ContextWrapper",
            "android/app/ListActivity" to "android/app/Activity",
            "android/preference/PreferenceActivity" to "android/app/ListActivity",
            "android/net/http/AndroidHttpClient" to "org/apache/http/client/HttpClient",
            "org/apache/http/impl/client/AbstractHttpClient" to "org/apache/http/client/HttpClient",
            "org/apache/http/impl/client/DefaultHttpClient" to "org/apache/http/client/HttpClient",
        ).map { (child, parent) -> "L$child;" to "L$parent;" }
    }
}
