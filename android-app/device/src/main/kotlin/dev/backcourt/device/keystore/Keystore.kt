package dev.backcourt.device.keystore

import android.hardware.security.keymint.ErrorCode
import android.hardware.security.keymint.SecurityLevel
import android.os.Binder
import android.os.IBinder
import android.security.keystore2.AndroidKeyStoreProvider
import android.service.gatekeeper.IGateKeeperService
import android.system.keystore2.Domain
import android.system.keystore2.IKeystoreSecurityLevel
import android.system.keystore2.IKeystoreService
import android.system.keystore2.KeyDescriptor
import android.system.keystore2.KeyEntryResponse
import android.system.keystore2.ResponseCode
import dev.backcourt.device.construct
import dev.backcourt.device.process.AppProcess
import dev.backcourt.device.system.Device.offer
import java.security.Provider

/**
 * Stands in for Android's keystore daemon. The app uses Android's own `AndroidKeyStore` provider, which talks to this,
 * so most checks and all exceptions are the ones that it meets on a phone.
 */
internal object Keystore : IKeystoreService.Default() {
    private val binder = Binder()

    init {
        offer<IKeystoreService>("android.system.keystore2.IKeystoreService/default", this)
        // It knows no user, as on a phone with no lock screen.
        offer<IGateKeeperService>("android.service.gatekeeper.IGateKeeperService", IGateKeeperService.Default())
    }

    /** Makes and stores keys. */
    fun keyProvider(): Provider = AndroidKeyStoreProvider()

    /** Encrypts and signs with them. */
    fun operationProvider() = construct("android.security.keystore2.AndroidKeyStoreBCWorkaroundProvider") as Provider

    private val entries
        get() = StoredKeys.of(AppProcess.current?.packageName ?: refuse(ResponseCode.SYSTEM_ERROR, "No app runs."))

    fun find(name: KeyDescriptor): KeyEntry = findOrNull(name) ?: refuse(ResponseCode.KEY_NOT_FOUND, "No such key.")

    private fun findOrNull(name: KeyDescriptor): KeyEntry? =
        if (name.domain == Domain.KEY_ID) entries.values.find { it.id == name.nspace } else entries[aliasOf(name)]

    fun aliasOf(name: KeyDescriptor): String = name.alias.takeIf { name.domain == Domain.APP }
        ?: refuse(ResponseCode.PERMISSION_DENIED, "An app has only its own keys.")

    fun add(entry: KeyEntry): KeyEntry = entry.also { entries[it.alias] = it }

    fun remove(entry: KeyEntry) {
        entries.remove(entry.alias, entry)
    }

    override fun asBinder(): IBinder = binder

    override fun getSecurityLevel(level: Int): IKeystoreSecurityLevel {
        if (level == SecurityLevel.STRONGBOX) refuse(ErrorCode.HARDWARE_TYPE_UNAVAILABLE, "There is no StrongBox.")
        return KeyMint
    }

    override fun getKeyEntry(name: KeyDescriptor) = KeyEntryResponse().apply {
        val entry = find(name)
        iSecurityLevel = KeyMint.takeIf { entry.key != null }
        metadata = entry.describe()
    }

    override fun updateSubcomponent(name: KeyDescriptor, certificate: ByteArray?, chain: ByteArray?) {
        val isNewCertificate = certificate == null && findOrNull(name) == null
        val entry = if (isNewCertificate) add(KeyEntry(aliasOf(name), null, Parameters(emptyList()))) else find(name)
        entry.certificate = certificate
        entry.chain = chain
    }

    override fun deleteKey(name: KeyDescriptor) = remove(find(name))

    override fun getNumberOfEntries(domain: Int, namespace: Long) = entries.size

    @Deprecated("Android's provider still calls it.")
    override fun listEntries(domain: Int, namespace: Long) = listEntriesBatched(domain, namespace, null)

    override fun listEntriesBatched(domain: Int, namespace: Long, after: String?): Array<KeyDescriptor> =
        entries.keys.sorted().filter { after == null || it > after }.map { name ->
            KeyDescriptor().apply { alias = name }
        }.toTypedArray()
}
