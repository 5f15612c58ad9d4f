package dev.backcourt.device.crypto

import dev.backcourt.device.process.OwnTime
import java.security.Provider
import java.security.Security

/** Where a provider gets some of its services. */
internal interface ServiceSource {
    fun find(type: String, algorithm: String): Provider.Service?

    fun all(): List<Provider.Service>
}

/** The services of a provider that is slow to load. It waits until [mayHave] says that it is worth asking. */
internal class Library(private val mayHave: (type: String, algorithm: String) -> Boolean, load: () -> Provider) :
    ServiceSource {
    private val provider by lazy { OwnTime.excuse(load) }

    override fun find(type: String, algorithm: String) =
        if (mayHave(type, algorithm)) provider.getService(type, algorithm) else null

    override fun all() = provider.services.filter { mayHave(it.type, it.algorithm) }
}

/** Those services of one of the JDK's providers that Android has too. */
internal class FromJdk(private val provider: String, private val type: String, private vararg val names: String) :
    ServiceSource {
    override fun find(type: String, algorithm: String): Provider.Service? {
        if (type != this.type) return null
        return Security.getProvider(provider).getService(type, algorithm)?.takeIf { it.algorithm in names }
    }

    override fun all() = names.mapNotNull { find(type, it) }
}

/** One service, under a name and its aliases. */
internal class Single(private val type: String, private vararg val names: String, private val make: () -> Any) :
    ServiceSource {
    override fun find(type: String, algorithm: String) =
        if (type == this.type && names.any { it.equals(algorithm, ignoreCase = true) }) all().single() else null

    override fun all() = listOf(
        object : Provider.Service(LazyProvider(type), type, names.first(), type, null, null) {
            override fun newInstance(parameter: Any?) = make()
        },
    )
}
