package dev.backcourt.device.keystore

import android.hardware.security.keymint.ErrorCode
import android.hardware.security.keymint.KeyOrigin
import android.hardware.security.keymint.KeyParameter
import android.hardware.security.keymint.KeyParameterValue
import android.hardware.security.keymint.Tag
import android.os.Binder
import android.os.IBinder
import android.system.keystore2.AuthenticatorSpec
import android.system.keystore2.CreateOperationResponse
import android.system.keystore2.IKeystoreSecurityLevel
import android.system.keystore2.KeyDescriptor
import android.system.keystore2.KeyMetadata
import android.system.keystore2.KeyParameters
import dev.backcourt.device.process.AppCalls
import dev.backcourt.device.process.OwnTime
import java.security.Key

/** Does in software what a phone's secure hardware does: it makes keys, and is alone in seeing them. */
internal object KeyMint : IKeystoreSecurityLevel.Default() {
    private val binder = Binder()

    override fun asBinder(): IBinder = binder

    override fun generateKey(
        name: KeyDescriptor,
        attestationKey: KeyDescriptor?,
        parameters: Array<KeyParameter>,
        flags: Int,
        entropy: ByteArray?,
    ): KeyMetadata = OwnTime.excuse {
        val rules = Parameters(parameters.toList())
        if (Tag.ATTESTATION_CHALLENGE in rules) needsRealAndroid("key attestation")
        val alias = Keystore.aliasOf(name)
        val entry = if (KeyMaterial.isSecret(rules)) {
            entryOf(alias, KeyMaterial.newSecret(rules), rules, KeyOrigin.GENERATED)
        } else {
            val pair = KeyMaterial.newPair(rules)
            entryOf(alias, pair.private, rules, KeyOrigin.GENERATED).apply { certificate = selfSigned(pair, rules) }
        }
        Keystore.add(entry).describe()
    }

    override fun importKey(
        name: KeyDescriptor,
        attestationKey: KeyDescriptor?,
        parameters: Array<KeyParameter>,
        flags: Int,
        encoded: ByteArray,
    ): KeyMetadata {
        val rules = Parameters(parameters.toList())
        val key = KeyMaterial.decode(encoded, rules)
        return Keystore.add(entryOf(Keystore.aliasOf(name), key, rules, KeyOrigin.IMPORTED)).describe()
    }

    override fun importWrappedKey(
        name: KeyDescriptor,
        wrappingKey: KeyDescriptor,
        maskingKey: ByteArray?,
        parameters: Array<KeyParameter>,
        authenticators: Array<AuthenticatorSpec>,
    ): KeyMetadata = needsRealAndroid("the import of a wrapped key")

    override fun createOperation(name: KeyDescriptor, parameters: Array<KeyParameter>, forced: Boolean) =
        CreateOperationResponse().also { response ->
            val entry = Keystore.find(name)
            val request = Parameters(parameters.toList())
            KeyRules.enforce(entry.rules, request)
            val work = KeyWork.begin(checkNotNull(entry.key), request)
            response.iOperation = KeyOperation(entry, work)
            val nonce = work.nonce?.let { parameter(Tag.NONCE, KeyParameterValue.blob(it)) }
            response.parameters = KeyParameters().apply { keyParameter = listOfNotNull(nonce).toTypedArray() }
        }

    private fun entryOf(alias: String, key: Key, rules: Parameters, origin: Int): KeyEntry {
        if (Tag.TRUSTED_USER_PRESENCE_REQUIRED in rules || Tag.TRUSTED_CONFIRMATION_REQUIRED in rules) {
            needsRealAndroid("a key that needs the user's presence or confirmation")
        }
        val described = rules.with(Tag.ORIGIN, KeyParameterValue.origin(origin))
            .with(Tag.KEY_SIZE, KeyParameterValue.integer(KeyMaterial.bitsOf(key)))
        return KeyEntry(alias, key, described)
    }
}

internal fun needsRealAndroid(what: String): Nothing = refuse(ErrorCode.UNIMPLEMENTED, AppCalls.refuse(what))
