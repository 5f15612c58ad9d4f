package dev.backcourt.device.keystore

import android.hardware.security.keymint.KeyParameterValue
import android.hardware.security.keymint.SecurityLevel
import android.hardware.security.keymint.Tag
import android.system.keystore2.Authorization
import android.system.keystore2.Domain
import android.system.keystore2.KeyDescriptor
import android.system.keystore2.KeyMetadata
import java.security.Key
import java.util.concurrent.atomic.AtomicLong

/** A key with the rules for its use. An entry with no [key] holds only a trusted certificate. */
internal class KeyEntry(val alias: String, val key: Key?, rules: Parameters) {
    /** A new key under the same alias has a new id, so the app's handles on the old one stop working. */
    val id = ids.incrementAndGet()
    private val madeAt = System.currentTimeMillis()

    @Volatile var rules = rules
        private set

    @Volatile var certificate: ByteArray? = null

    @Volatile var chain: ByteArray? = null

    /** Returns whether that was the last use that the key allows. */
    @Synchronized
    fun countUse(): Boolean {
        val left = (rules.number(Tag.USAGE_COUNT_LIMIT) ?: return false) - 1
        rules = rules.with(Tag.USAGE_COUNT_LIMIT, KeyParameterValue.integer(left))
        return left <= 0
    }

    fun describe() = KeyMetadata().also {
        it.key = KeyDescriptor().apply {
            domain = Domain.KEY_ID
            nspace = id
        }
        it.keySecurityLevel = SecurityLevel.SOFTWARE
        it.authorizations = rules.all.map { rule ->
            Authorization().apply {
                securityLevel = SecurityLevel.SOFTWARE
                keyParameter = rule
            }
        }.toTypedArray()
        it.certificate = certificate
        it.certificateChain = chain
        it.modificationTimeMs = madeAt
    }

    private companion object {
        val ids = AtomicLong()
    }
}
