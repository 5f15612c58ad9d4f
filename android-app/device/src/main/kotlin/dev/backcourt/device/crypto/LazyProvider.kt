package dev.backcourt.device.crypto

import android.security.keystore2.AndroidKeyStoreKey
import java.security.Provider

/** One of Android's providers. Having it in a list costs nothing, since its [sources] are asked only on demand. */
internal class LazyProvider(name: String, private vararg val sources: ServiceSource) :
    Provider(name, "1.0", "Android's $name provider") {
    override fun getService(type: String, algorithm: String): Service? =
        JdkLookUp.amongItsOwn { sources.firstNotNullOfOrNull { it.find(type, algorithm) } }?.let(::Adopted)

    override fun getServices(): Set<Service> =
        JdkLookUp.amongItsOwn { sources.flatMap { it.all() } }.mapTo(LinkedHashSet(), ::Adopted)

    /** A provider is a map, and these are all empty ones. */
    override fun equals(other: Any?) = this === other

    override fun hashCode() = name.hashCode()

    private inner class Adopted(private val service: Service) :
        Service(this, service.type, service.algorithm, service.className, null, null) {
        override fun newInstance(parameter: Any?): Any = JdkLookUp.amongItsOwn { service.newInstance(parameter) }

        /** The JDK reports the last provider's refusal of a key, where Android reports the first, which is the Keystore's. */
        override fun supportsParameter(key: Any?) = (name != "BC" || key !is AndroidKeyStoreKey) &&
            service.supportsParameter(key)
    }
}
