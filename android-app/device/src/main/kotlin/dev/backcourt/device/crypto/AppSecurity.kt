package dev.backcourt.device.crypto

import dev.backcourt.device.call
import java.security.KeyStore
import java.security.Provider
import java.security.SecureRandom

/**
 * The security providers as the app sees them: Android's, and any that it adds. It never gets one of the JDK's, so an
 * algorithm that a phone lacks is missing here too. The JDK's TLS goes on using the JDK's own list.
 */
object AppSecurity {
    @Volatile private var changedList: List<Provider>? = null

    private val providers get() = changedList ?: AndroidProviders.all

    internal fun reset() {
        changedList = null
    }

    /** Stands for the `getInstance` of each [engine], such as `Cipher` or `KeyStore`. */
    @JvmStatic
    fun getInstance(algorithm: String?, engine: Class<*>): Any? =
        JdkLookUp.among(providers) { engine.call("getInstance", algorithm) }

    @JvmStatic
    fun getInstance(algorithm: String?, provider: String?, engine: Class<*>): Any? {
        require(!provider.isNullOrEmpty()) { "missing provider" }
        return JdkLookUp.among(providers) { engine.call("getInstance", algorithm, provider) }
    }

    @JvmStatic
    fun getInstanceStrong(): SecureRandom = SecureRandom.getInstance("SHA1PRNG", getProvider("AndroidOpenSSL"))

    @JvmStatic
    fun getDefaultType() = "BKS"

    /** The JDK gives out no key without a password, and the Keystore's keys have none. */
    @JvmStatic
    fun getEntry(store: KeyStore, alias: String?, protection: KeyStore.ProtectionParameter?): KeyStore.Entry? =
        store.getEntry(alias, protection ?: KeyStore.PasswordProtection(null).takeIf { store.isKeyEntry(alias) })

    @JvmStatic
    fun getDefaultAlgorithm() = "PKIX"

    @JvmStatic
    fun getProvider(name: String?): Provider? = providers.find { it.name == name }

    @JvmStatic
    fun getProviders(): Array<Provider> = providers.toTypedArray()

    @JvmStatic
    fun getProviders(filter: String): Array<Provider>? = getProviders(mapOf(filter.substringBefore(':') to ""))

    /** Only the type and the algorithm of each filter count, and not its attribute. */
    @JvmStatic
    fun getProviders(filters: Map<String, String>): Array<Provider>? {
        val wanted = filters.keys.map { it.substringBefore('.') to it.substringAfter('.').substringBefore(' ') }
        val found = providers.filter { wanted.all { (type, algorithm) -> it.getService(type, algorithm) != null } }
        return found.ifEmpty { null }?.toTypedArray()
    }

    @JvmStatic
    fun getAlgorithms(type: String?): Set<String> = providers.flatMap { it.services }
        .filter { it.type.equals(type, ignoreCase = true) }
        .mapTo(HashSet()) { it.algorithm.uppercase() }

    @JvmStatic
    fun addProvider(provider: Provider): Int = insertProviderAt(provider, 0)

    @JvmStatic @Synchronized
    fun insertProviderAt(provider: Provider, position: Int): Int {
        if (getProvider(provider.name) != null) return -1
        val index = if (position in 1..providers.size) position - 1 else providers.size
        changedList = providers.take(index) + provider + providers.drop(index)
        return index + 1
    }

    @JvmStatic @Synchronized
    fun removeProvider(name: String?) {
        changedList = providers.filter { it.name != name }
    }
}
