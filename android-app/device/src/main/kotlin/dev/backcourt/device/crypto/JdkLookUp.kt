package dev.backcourt.device.crypto

import java.security.Provider

/** The JDK lets a thread search a list of providers of its own, which it does itself to verify a jar. */
internal object JdkLookUp {
    private val listType = Class.forName("sun.security.jca.ProviderList")
    private val newList = listType.getMethod("newList", Array<Provider>::class.java)
    private val begin = Class.forName("sun.security.jca.Providers").getMethod("beginThreadProviderList", listType)
    private val end = begin.declaringClass.getMethod("endThreadProviderList", listType)

    fun <T> among(providers: List<Provider>, work: () -> T): T = using(newList(null, providers.toTypedArray()), work)

    fun <T> amongItsOwn(work: () -> T): T = using(null, work)

    private fun <T> using(list: Any?, work: () -> T): T {
        val before = begin(null, list)
        try {
            return work()
        } finally {
            end(null, before)
        }
    }
}
